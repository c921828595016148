#include "cluster/merge.hpp"

#include <fmt/format.h>

#include <set>
#include <thread>

#include "base/log.hpp"
#include "base/text.hpp"
#include "cluster/shard.hpp"
#include "store/store_merger.hpp"
#include "store/store_reader.hpp"

namespace shoplab {
namespace {

namespace fs = std::filesystem;

/// One merge: it chooses the runs that are new, and nothing shows in the store until commit().
class Merger {
public:
    Merger(const FolderLock& lock, const Plan& plan)
        : lock_{lock}, plan_{plan}, sources_{lock.folder()}, held_(plan.size()) {
        if (!StoreReader::exists(lock.folder())) return;
        other_rows_ = StoreReader{lock.folder()}.scan(
            plan, [&](std::size_t index, const StoredRun& run) { admit(index, run.figures); });
    }

    std::size_t other_rows() const { return other_rows_; }

    void adopt_campaign(const fs::path& shard) { store().adopt_campaign(shard); }

    void add(const fs::path& shard) {
        sources_.push_back(shard);
        ++merged_.shards;
        std::vector<std::int64_t> rows;
        StoreReader{shard}.scan(plan_, [&](std::size_t index, const StoredRun& run) {
            if (admit(index, run.figures) && (rows.empty() || rows.back() != run.figures.row))
                rows.push_back(run.figures.row);
        });
        if (!rows.empty()) store().copy_runs(shard, rows);
        merged_.added += rows.size();
    }

    Merged commit() {
        if (store_) store_->commit();
        return std::move(merged_);
    }

private:
    struct Held {
        Cost cost;
        int source = -1;  ///< None yet.
        int last_seen = -1;
    };

    /// Whether a run of the latest source is new. A failure is new until the run has succeeded, and its wall time
    /// tells it from other tries.
    bool admit(std::size_t index, const RunFigures& run) {
        const int source = static_cast<int>(sources_.size()) - 1;
        Held& held = held_[index];
        if (!run.ok) return held.source < 0 && failures_.emplace(index, run.wall_seconds).second;
        if (std::exchange(held.last_seen, source) == source) return false;
        if (held.source < 0) {
            held = {run.cost, source, source};
            return true;
        }
        if (held.cost != run.cost) {
            merged_.conflicts.push_back({index, held.cost, run.cost, sources_[held.source], sources_.back(),
                                         plan_.budget(plan_.slot(index)).is_timed()});
        }
        return false;
    }

    StoreMerger& store() { return store_ ? *store_ : store_.emplace(lock_); }

    const FolderLock& lock_;
    const Plan& plan_;
    std::optional<StoreMerger> store_;
    std::vector<fs::path> sources_;  ///< The merged store, and then the shards.
    std::vector<Held> held_;         ///< By run: its success.
    std::set<std::pair<std::size_t, double>> failures_;
    std::size_t other_rows_ = 0;
    Merged merged_;
};

/// The plan of all the shards.
Plan common_plan(const std::vector<fs::path>& shards) {
    const StoreReader first{shards.front()};
    Plan plan = first.last_campaign().plan;
    if (plan.race) throw InputError{Place::in(shards.front().string()), "this is a race, and races have no shards"};
    const std::string text = first.last_plan_text();
    for (const fs::path& folder : shards) {
        const StoreReader shard{folder};
        if (shard.last_plan_text() == text) continue;
        if (const std::string difference = plan_difference(shard.last_campaign().plan, plan); !difference.empty()) {
            throw InputError{Place::in(folder.string()), fmt::format("this shard is of another spec than {}: {}",
                                                                     shards.front().string(), difference)};
        }
    }
    return plan;
}

}  // namespace

Merged merge_shards(const fs::path& folder, const std::vector<fs::path>& shards) {
    const Plan plan = common_plan(shards);
    const FolderLock lock{folder};
    Merger merger{lock, plan};
    if (merger.other_rows() > 0) {
        const std::string difference = plan_difference(plan, StoreReader{folder}.last_campaign().plan);
        if (!difference.empty()) {
            throw InputError{Place::in(folder.string()),
                             fmt::format("this folder has runs of another spec; in the shards {}. Choose another --out",
                                         difference)};
        }
    }
    merger.adopt_campaign(shards.front());
    for (const fs::path& shard : shards) merger.add(shard);
    return merger.commit();
}

Merged gather_shards(const fs::path& folder) {
    const FolderLock lock{folder};
    const Plan plan = StoreReader{folder}.last_campaign().plan;
    Merger merger{lock, plan};
    for (const fs::path& shard : shard_folders(folder)) {
        if (StoreReader::exists(shard)) merger.add(shard);
    }
    return merger.commit();
}

void wait_for_writer(const fs::path& folder) {
    if (!FolderLock::is_held(folder)) return;
    log_info(fmt::format("waiting for another shoplab that is writing to {}", folder.string()));
    for (int turn = 0; turn < 1200 && FolderLock::is_held(folder); ++turn)
        std::this_thread::sleep_for(std::chrono::milliseconds{100});
}

std::string plan_difference(const Plan& plan, const Plan& expected) {
    std::string difference;
    const auto compare = [&](const std::string& what, const auto& found, const auto& wanted) {
        if (difference.empty() && found != wanted) difference = fmt::format("{} is {}, not {}", what, found, wanted);
        return difference.empty();
    };
    compare("the problem", plan.problem, expected.problem);
    compare("the seed", plan.seed, expected.seed);
    compare("the number of replications", plan.replications, expected.replications);
    compare("the number of instances times scenarios", plan.cases.size(), expected.cases.size());
    compare("the number of algorithms", plan.entries.size(), expected.entries.size());
    compare("the number of configurations", plan.configurations.size(), expected.configurations.size());
    for (std::size_t index = 0; index < plan.configurations.size() && difference.empty(); ++index) {
        const auto describe = [&](const Plan& of) { return of.entry_of(index).algorithm + " " + of.key_of(index); };
        compare("a configuration", plan.configurations[index].name, expected.configurations[index].name);
        compare(plan.configurations[index].name, describe(plan), describe(expected));
    }
    for (std::size_t index = 0; index < plan.cases.size() && difference.empty(); ++index) {
        const Case& item = plan.cases[index];
        compare("an instance", item.instance, expected.cases[index].instance);
        if (compare("a scenario", item.scenario, expected.cases[index].scenario) &&
            item.digest != expected.cases[index].digest) {
            return fmt::format("{} has other content or options in the scenario '{}'", item.instance, item.scenario);
        }
        for (std::size_t entry = 0; entry < plan.entries.size(); ++entry) {
            compare("the budget of " + plan.entries[entry].label + " on " + item.instance,
                    plan.budget(index, entry).describe(), expected.budget(index, entry).describe());
        }
    }
    return difference;
}

}  // namespace shoplab
