#include "cluster/work_left.hpp"

#include <algorithm>
#include <cmath>

#include "cluster/shard.hpp"
#include "store/store_reader.hpp"

namespace shoplab {
namespace {

/// A quarter more, and five minutes for the start.
std::int64_t ample_minutes(double seconds) {
    return static_cast<std::int64_t>(std::min(std::ceil(1.25 * seconds / 60) + 5, 365.0 * 1440));
}

double ample_seconds(const Plan& plan, TimeModel& times, const Slot& slot) {
    constexpr double caution = 4;      // Trials are short, and ran on another machine.
    constexpr double overhead = 0.01;  // To load, check and store.
    return std::min(times.cpu_seconds(slot, caution), plan.budget(slot).seconds.value_or(INFINITY) +
                                                          (caution * plan.cases[slot.in_case].measuring_seconds)) +
           overhead;
}

struct Load {
    bool queued = false;
    double sum = 0;
    double longest = 0;

    void add(double seconds) {
        sum += seconds;
        longest = std::max(longest, seconds);
    }
    /// Graham's bound on the length of a list schedule.
    std::int64_t minutes(int concurrency) const { return ample_minutes(((sum - longest) / concurrency) + longest); }
};

}  // namespace

WorkLeft::WorkLeft(const Campaign& campaign, const std::filesystem::path& folder, int threads)
    : plan_{campaign.plan}, concurrency_{concurrent_runs(plan_, threads)}, done_(plan_.size()), times_{campaign} {
    std::vector<std::filesystem::path> stores = shard_folders(folder);
    stores.push_back(folder);
    for (const std::filesystem::path& store : stores) {
        if (!StoreReader::exists(store)) continue;
        StoreReader{store}.scan(plan_, [&](std::size_t index, const StoredRun& run) {
            if (run.figures.ok) done_[index] = true;
        });
    }
}

ShardWork WorkLeft::split(int shards, const std::vector<QueuedJob>& queue) {
    std::vector<Load> loads(shards + 1);
    for (const QueuedJob& job : queue) {
        if (job.shard > 0) loads[job.shard].queued = true;
    }
    ShardWork work;
    deal_runs(plan_, shards, [&](std::size_t index, int shard) {
        work.done += done_[index] ? 1 : 0;
        if (done_[index] || loads[shard].queued) return;
        loads[shard].add(ample_seconds(plan_, times_, plan_.slot(index)));
        ++work.runs;
    });
    for (int shard = 1; shard <= shards; ++shard) {
        if (loads[shard].sum == 0) continue;
        work.shards.push_back(shard);
        work.minutes = std::max(work.minutes, loads[shard].minutes(concurrency_));
    }
    return work;
}

std::optional<int> WorkLeft::shards_within(std::int64_t minutes) {
    int enough = static_cast<int>(std::min<std::size_t>(plan_.size(), most_shards));
    if (split(enough).minutes > minutes) return std::nullopt;
    for (int too_few = 0; enough - too_few > 1;) {
        const int middle = (too_few + enough) / 2;
        (split(middle).minutes > minutes ? too_few : enough) = middle;
    }
    return enough;
}

std::int64_t race_minutes(const Campaign& campaign, int threads) {
    const Plan& plan = campaign.plan;
    TimeModel times{campaign};
    Load load;
    for (std::size_t index = 0; index < plan.size(); ++index) load.add(ample_seconds(plan, times, plan.slot(index)));
    const RaceRules& rules = campaign.race_rules;
    if (rules.runs) load.sum *= static_cast<double>(*rules.runs) / static_cast<double>(plan.size());
    if (rules.cpu_seconds) load.sum = *rules.cpu_seconds * plan.budget_scale;
    return load.minutes(concurrent_runs(plan, threads)) + merge_minutes(plan, 0);
}

std::int64_t merge_minutes(const Plan& plan, int shards) {
    return ample_minutes(480 + (0.002 * static_cast<double>(plan.size())) + (0.5 * shards));
}

}  // namespace shoplab
