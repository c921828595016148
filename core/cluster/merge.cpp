#include "cluster/merge.hpp"

#include <fmt/core.h>

#include <set>
#include <thread>
#include <unordered_map>

#include "base/log.hpp"
#include "base/text.hpp"
#include "cluster/shard.hpp"
#include "experiment/database.hpp"
#include "experiment/store_reader.hpp"
#include "experiment/store_writer.hpp"

namespace shoplab {
namespace {

namespace fs = std::filesystem;

void bind_copy(SQLite::Statement& statement, int position, const SQLite::Column& value) {
    if (value.isInteger()) return statement.bind(position, value.getInt64());
    if (value.isFloat()) return statement.bind(position, value.getDouble());
    if (value.isText()) return statement.bind(position, value.getString());
    if (value.isNull()) return statement.bind(position);
    const void* bytes = value.getBlob();
    statement.bind(position, bytes != nullptr ? bytes : "", value.getBytes());
}

/// Copies rows of one table from a shard, with new ids.
class RowCopier {
public:
    RowCopier(SQLite::Database& from, SQLite::Database& to, const std::string& table)
        : to_{to},
          read_{from, fmt::format("SELECT * FROM {} WHERE id = ?", table)},
          write_{to, fmt::format("INSERT INTO {} VALUES (NULL, {})", table,
                                 join(std::vector<std::string>(read_.getColumnCount() - 1, "?")))} {}

    SQLite::Statement& load(std::int64_t id) {
        read_.reset();
        read_.bind(1, id);
        if (!read_.executeStep()) throw SQLite::Exception{"a row is missing, so the store is damaged"};
        return read_;
    }

    /// Inserts the loaded row, with other ids in some columns.
    std::int64_t insert(std::initializer_list<std::pair<const char*, std::int64_t>> references = {}) {
        for (int column = 1; column < read_.getColumnCount(); ++column)
            bind_copy(write_, column, read_.getColumn(column));
        for (const auto& [column, id] : references) write_.bind(read_.getColumnIndex(column), id);
        write_.exec();
        write_.reset();
        return to_.getLastInsertRowid();
    }

private:
    SQLite::Database& to_;
    SQLite::Statement read_;
    SQLite::Statement write_;
};

/// Turns a shard's ids in a table that runs refer to into those of the merged store, which gets the rows that it lacks.
class IdMap {
public:
    IdMap(SQLite::Database& from, SQLite::Database& to, const std::string& table, std::vector<std::string> keys)
        : keys_{std::move(keys)},
          copier_{from, to, table},
          find_{to, fmt::format("SELECT id FROM {} WHERE {} = ?", table, join(keys_, " = ? AND "))} {}

    std::int64_t operator()(std::int64_t id) {
        std::int64_t& known = ids_[id];
        if (known != 0) return known;
        SQLite::Statement& row = copier_.load(id);
        int position = 0;
        for (const std::string& key : keys_) bind_copy(find_, ++position, row.getColumn(key.c_str()));
        known = find_.executeStep() ? find_.getColumn(0).getInt64() : 0;
        find_.reset();
        if (known == 0) known = copier_.insert();
        return known;
    }

private:
    std::vector<std::string> keys_;
    RowCopier copier_;
    SQLite::Statement find_;
    std::unordered_map<std::int64_t, std::int64_t> ids_;
};

IdMap build_ids(SQLite::Database& from, SQLite::Database& to) {
    return {from, to, "builds", {"name", "compiler", "host", "processor", "vector_target"}};
}

/// One merge: nothing shows in the store until commit().
class Merger {
public:
    Merger(fs::path folder, const Plan& plan)
        : plan_{plan}, database_{open_database(folder, true)}, sources_{std::move(folder)}, held_(plan.size()) {
        other_rows_ = StoreReader{sources_.front()}.scan(
            plan, [&](std::size_t index, const StoredRun& run) { admit(index, run.figures); });
        database_->exec("BEGIN IMMEDIATE");
    }

    std::size_t other_rows() const { return other_rows_; }

    void adopt_campaign(const fs::path& shard) {
        const auto from = open_database(shard, false);
        RowCopier campaigns{*from, *database_, "campaigns"};
        SQLite::Statement& row = campaigns.load(from->execAndGet("SELECT max(id) FROM campaigns").getInt64());
        SQLite::Statement same{
            *database_, "SELECT 1 FROM campaigns WHERE id = (SELECT max(id) FROM campaigns) AND spec = ? AND plan = ?"};
        bind_copy(same, 1, row.getColumn("spec"));
        bind_copy(same, 2, row.getColumn("plan"));
        if (!same.executeStep()) campaigns.insert({{"build", build_ids(*from, *database_)(row.getColumn("build"))}});
    }

    void add(const fs::path& shard) try {
        sources_.push_back(shard);
        ++merged_.shards;
        std::vector<std::int64_t> rows;
        StoreReader{shard}.scan(plan_, [&](std::size_t index, const StoredRun& run) {
            if (admit(index, run.figures) && (rows.empty() || rows.back() != run.figures.row))
                rows.push_back(run.figures.row);
        });
        if (!rows.empty()) copy_runs(*open_database(shard, false), rows);
    } catch (const SQLite::Exception& error) {
        throw std::runtime_error{fmt::format("cannot merge {} into {}: {}; nothing is merged",
                                             store_path(shard).string(), sources_.front().string(), error.what())};
    }

    Merged commit() {
        database_->exec("COMMIT");
        return std::move(merged_);
    }

private:
    struct Held {
        Time makespan = 0;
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
            held = {run.makespan, source, source};
            return true;
        }
        if (held.makespan != run.makespan) {
            merged_.conflicts.push_back({index, held.makespan, run.makespan, sources_[held.source], sources_.back(),
                                         plan_.budget(plan_.slot(index)).is_timed()});
        }
        return false;
    }

    void copy_runs(SQLite::Database& from, const std::vector<std::int64_t>& rows) {
        from.exec("BEGIN");  // One lock for all rows, since each costs a round trip on a network file system.
        IdMap instances{from, *database_, "instances", {"digest"}};
        IdMap configurations{from, *database_, "configurations", {"algorithm", "parameters"}};
        IdMap budgets{from, *database_, "budgets", {"limits"}};
        IdMap builds = build_ids(from, *database_);
        RowCopier runs{from, *database_, "runs"};
        for (const std::int64_t id : rows) {
            SQLite::Statement& row = runs.load(id);
            runs.insert({{"instance", instances(row.getColumn("instance"))},
                         {"configuration", configurations(row.getColumn("configuration"))},
                         {"budget", budgets(row.getColumn("budget"))},
                         {"build", builds(row.getColumn("build"))}});
        }
        merged_.added += rows.size();
    }

    const Plan& plan_;
    std::unique_ptr<SQLite::Database> database_;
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

Merged merge_shards(const fs::path& folder, const std::vector<fs::path>& shards) try {
    const Plan plan = common_plan(shards);
    const FolderLock lock{folder};
    Merger merger{folder, plan};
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
} catch (const SQLite::Exception& error) {
    fail_store(folder, error);
}

Merged gather_shards(const fs::path& folder) try {
    const FolderLock lock{folder};
    const Plan plan = StoreReader{folder}.last_campaign().plan;
    Merger merger{folder, plan};
    for (const fs::path& shard : shard_folders(folder)) {
        if (StoreReader::exists(shard)) merger.add(shard);
    }
    return merger.commit();
} catch (const SQLite::Exception& error) {
    fail_store(folder, error);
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
        const auto describe = [&](const Plan& of) {
            return of.entry_of(index).algorithm + " " + of.configurations[index].settings.describe();
        };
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
