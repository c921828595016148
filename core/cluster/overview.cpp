#include "cluster/overview.hpp"

#include <fmt/format.h>

#include "base/log.hpp"
#include "base/text.hpp"
#include "cluster/shard.hpp"
#include "cluster/submission.hpp"
#include "engine/backlog.hpp"
#include "io/process.hpp"
#include "render/escape.hpp"
#include "store/folder_lock.hpp"

namespace shoplab {
namespace {

std::vector<Cell> run_cells(const Plan& plan, std::size_t index) {
    const Slot slot = plan.slot(index);
    return {plan.cases[slot.in_case].instance, plan.cases[slot.in_case].scenario,
            plan.configurations[slot.configuration].name, Cell::count(slot.replication + 1)};
}

struct ShardTally {
    std::size_t runs = 0;
    std::size_t done = 0;
    std::size_t failed = 0;
    std::string state;
};

/// By the shard's number.
std::vector<ShardTally> tally_shards(const Results& results, int shards) {
    std::vector<bool> done(results.plan.size());
    for (const RunResult& run : results.runs) done[run.index] = run.ok;
    std::vector<ShardTally> tallies(shards + 1);
    deal_runs(results.plan, shards, [&](std::size_t index, int shard) {
        ++tallies[shard].runs;
        tallies[shard].done += done[index] ? 1 : 0;
        tallies[shard].failed += results.failures.count(index);
    });
    return tallies;
}

std::vector<QueuedJob> queue_if_known(const std::vector<Submission>& submissions) try {
    return find_program("squeue") ? queued_jobs(submissions) : std::vector<QueuedJob>{};
} catch (const std::runtime_error& error) {
    log_warning(error.what());
    return {};
}

}  // namespace

Table missing_table(const Results& results, int shards) {
    Table table{"missing", "Missing runs", {"Instance", "Scenario", "Configuration", "Replication"}};
    const Plan& plan = results.plan;
    if (results.runs.size() == plan.size()) return table;
    std::vector<int> owners(plan.size(), 1);
    if (shards > 0) deal_runs(plan, shards, [&](std::size_t index, int shard) { owners[index] = shard; });
    for (const RunResult& run : results.runs) owners[run.index] = 0;

    constexpr std::size_t most_rows = 1'000'000;
    std::vector<int> lacking;
    for (std::size_t index = 0; index < plan.size(); ++index) {
        if (owners[index] == 0) continue;
        lacking.push_back(owners[index]);
        if (table.rows.size() == most_rows) continue;
        table.rows.push_back(run_cells(plan, index));
        if (shards > 0) table.rows.back().push_back(Cell::count(owners[index]));
    }
    if (lacking.size() > most_rows) table.notes.push_back(fmt::format("Only {} are listed.", most_rows));
    if (shards == 0) return table;
    table.header.emplace_back("Shard");
    std::ranges::sort(lacking);
    lacking.erase(std::unique(lacking.begin(), lacking.end()), lacking.end());
    table.notes.push_back(fmt::format("Unfinished shards: {} of {}.", format_ranges(lacking), shards));
    return table;
}

Table conflict_table(const Plan& plan, const std::vector<Conflict>& conflicts) {
    Table table{
        "conflicts",
        fmt::format("Runs that were done twice, with {}s that conflict", plan.cost_noun()),
        {"Instance", "Scenario", "Configuration", "Replication", "Kept", "From", "Dropped", "Dropped from", "Remark"}};
    for (const Conflict& conflict : conflicts) {
        const CostScale scale = plan.cases[plan.slot(conflict.index).in_case].cost_scale;
        std::vector<Cell>& row = table.rows.emplace_back(run_cells(plan, conflict.index));
        row.insert(row.end(), {Cell::number(scale.format(conflict.kept)), conflict.kept_from.string(),
                               Cell::number(scale.format(conflict.dropped)), conflict.dropped_from.string(),
                               conflict.timed ? "may differ under a time limit" : "should be equal"});
    }
    return table;
}

std::string describe_queued_race(const std::filesystem::path& folder) {
    for (const QueuedJob& job : queue_if_known(Submission::all_in(folder))) {
        if (job.races) return fmt::format("The race is job {}: {}.\n", job.id.number, job.state);
    }
    return "";
}

ShardOverview::ShardOverview(const Results& results, const std::filesystem::path& folder) {
    const std::vector<std::filesystem::path> folders = shard_folders(folder);
    const std::vector<Submission> submissions = Submission::all_in(folder);
    const std::optional<Shard> noted = Shard::noted_in(folders.empty() ? folder : folders.back());
    if (submissions.empty() && !noted) return;
    if (!submissions.empty() && submissions.back().races) {
        text = describe_queued_race(folder);
        queued = !text.empty();
        return;
    }
    const int shards = submissions.empty() ? noted->count : submissions.back().shards;
    std::vector<ShardTally> tallies = tally_shards(results, shards);
    if (submissions.empty() && folders.empty()) {
        const ShardTally& own = tallies[noted->number];
        text = fmt::format("This is shard {}: {} of its {} done.\n", noted->describe(), own.done,
                           count_of(own.runs, "run"));
        return;
    }

    for (const QueuedJob& job : queue_if_known(submissions)) {
        if (job.shard > 0 && job.shards != shards) continue;
        tallies[job.shard].state = fmt::format("job {}: {}", job.id.number, job.state);
        (job.running ? running : queued) = true;
    }
    Table table{"shards", "Unfinished shards", {"Shard", "Runs", "Done", "Failed", "State"}};
    for (int number = 1; number <= shards; ++number) {
        ShardTally& tally = tallies[number];
        if (tally.done == tally.runs) continue;
        const std::filesystem::path own = Shard{number, shards}.folder_in(folder);
        const bool locked = FolderLock::is_held(own);
        running |= locked;
        if (tally.state.empty()) tally.state = locked ? "running" : exists(own) ? "stopped" : "not started";
        table.rows.push_back({Cell::count(number), Cell::count(tally.runs), Cell::count(tally.done),
                              Cell::count(tally.failed), tally.state});
    }
    text = fmt::format("{} of {} finished.\n", shards - table.rows.size(), count_of(shards, "shard"));
    const std::size_t merged = results.plan.size() - Backlog::of(results.plan, folder).missing;
    if (!tallies[0].state.empty()) {
        text += fmt::format("The merge is {}.\n", tallies[0].state);
    } else if (merged < results.succeeded()) {
        text += fmt::format("Not merged yet: {}; see shoplab merge --out {}\n",
                            count_of(results.succeeded() - merged, "run"), quote_shell(folder.string()));
    }
    if (!table.rows.empty()) text += "\n" + table.to_text();
}

}  // namespace shoplab
