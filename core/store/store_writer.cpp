#include "store/store_writer.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <utility>

#include "base/log.hpp"
#include "base/text.hpp"
#include "io/document.hpp"
#include "store/database.hpp"
#include "store/packing.hpp"
#include "store/store_reader.hpp"

namespace shoplab {
namespace {

/// Gives the id of the row that has some values in its key columns, and inserts it if there is none.
class Interner {
public:
    Interner(SQLite::Database& database, const std::string& table, const std::vector<std::string>& keys,
             const std::vector<std::string>& others = {})
        : database_{database},
          keys_{keys.size()},
          select_{database, fmt::format("SELECT id FROM {} WHERE {} = ?", table, join(keys, " = ? AND "))},
          insert_{database,
                  fmt::format("INSERT INTO {} ({}{}{}) VALUES ({})", table, join(keys), others.empty() ? "" : ", ",
                              join(others), join(std::vector<std::string>(keys.size() + others.size(), "?")))} {}

    std::int64_t id(const std::vector<std::string>& values) {
        for (std::size_t index = 0; index < keys_; ++index) select_.bind(static_cast<int>(index) + 1, values[index]);
        const std::int64_t found = select_.executeStep() ? select_.getColumn(0).getInt64() : 0;
        select_.reset();
        if (found != 0) return found;
        for (std::size_t index = 0; index < values.size(); ++index)
            insert_.bind(static_cast<int>(index) + 1, values[index]);
        insert_.exec();
        insert_.reset();
        return database_.getLastInsertRowid();
    }

private:
    SQLite::Database& database_;
    std::size_t keys_;
    SQLite::Statement select_;
    SQLite::Statement insert_;
};

}  // namespace

StoreWriter::StoreWriter(std::filesystem::path folder, const Campaign& campaign)
    : lock_{std::move(folder)}, plan_{campaign.plan}, database_{open_for_writing(lock_)} {
    try {
        record_campaign(campaign);
    } catch (const SQLite::Exception& error) {
        fail_store(lock_.folder(), error);
    }
    database_->setBusyTimeout(250);
}

StoreWriter::~StoreWriter() = default;

std::vector<std::int64_t> StoreWriter::record_configurations() {
    Interner configurations{*database_, "configurations", {"algorithm", "parameters"}};
    std::vector<std::int64_t> ids = configuration_ids_;
    for (std::size_t index = ids.size(); index < plan_.configurations.size(); ++index)
        ids.push_back(configurations.id({plan_.entry_of(index).algorithm, plan_.key_of(index)}));
    return ids;
}

void StoreWriter::begin() {
    lock_.confirm();
    database_->exec("BEGIN EXCLUSIVE");
    blocked_ = false;
}

bool StoreWriter::update_campaign() try {
    begin();
    std::vector<std::int64_t> ids = record_configurations();
    SQLite::Statement update{*database_, "UPDATE campaigns SET plan = ? WHERE id = (SELECT max(id) FROM campaigns)"};
    update.bind(1, plan_.to_json());
    update.exec();
    database_->exec("COMMIT");
    configuration_ids_ = std::move(ids);
    return true;
} catch (const SQLite::Exception& error) {
    return roll_back(error);
}

bool StoreWriter::roll_back(const SQLite::Exception& error) {
    sqlite3_exec(database_->getHandle(), "ROLLBACK", nullptr, nullptr, nullptr);
    if (error.getErrorCode() != SQLITE_BUSY) fail_store(lock_.folder(), error);
    if (!std::exchange(blocked_, true))
        log_warning("another program has the store open; finished runs wait in memory until it lets go");
    return false;
}

void StoreWriter::record_campaign(const Campaign& campaign) {
    SQLite::Transaction transaction{*database_};
    const Build build = Build::current();
    build_id_ = Interner{*database_, "builds", {"name", "compiler", "host", "processor", "vector_target"}}.id(
        {build.name, build.compiler, build.host, build.processor, build.vector_target});

    Interner instances{
        *database_, "instances", {"digest"}, {"problem", "options", "kind", "source", "part", "content"}};
    Interner budgets{*database_, "budgets", {"limits"}};
    for (std::size_t index = 0; index < plan_.cases.size(); ++index) {
        const auto& [origin, options] = campaign.recipes[index];
        instance_ids_.push_back(instances.id({plan_.cases[index].digest, plan_.problem, to_json(options.to_node()),
                                              std::to_string(static_cast<int>(origin.kind)), origin.source, origin.part,
                                              origin.text ? *origin.text : ""}));
        for (std::size_t entry = 0; entry < plan_.entries.size(); ++entry)
            budget_ids_.push_back(budgets.id({plan_.budget(index, entry).describe()}));
    }
    configuration_ids_ = record_configurations();

    SQLite::Statement insert{
        *database_,
        "INSERT INTO campaigns (started, build, spec, plan) SELECT strftime('%Y-%m-%d %H:%M:%S UTC'), ?1, ?2, ?3 "
        "WHERE NOT EXISTS (SELECT 1 FROM campaigns WHERE id = (SELECT max(id) FROM campaigns) AND spec = ?2 AND plan = "
        "?3)"};
    insert.bind(1, build_id_);
    insert.bind(2, campaign.spec_text);
    insert.bind(3, plan_.to_json());
    insert.exec();
    transaction.commit();
}

bool StoreWriter::commit() try {
    if (pending_.empty()) return true;
    begin();
    SQLite::Statement insert{
        *database_,
        "INSERT INTO runs (instance, configuration, budget, seed, build, status, message, objective, checked, cost, "
        "cost_error, makespan, pace, lower_bound, iterations, cpu_seconds, wall_seconds, time_to_best, measures, "
        "trace, solution) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"};
    for (const auto& [index, outcome] : pending_) {
        const Slot slot = plan_.slot(index);
        const Configuration& configuration = plan_.configurations[slot.configuration];
        const Solution& solution = outcome.solution;
        int column = 0;
        const auto bind = [&](const auto&... values) { (insert.bind(++column, values), ...); };
        bind(instance_ids_[slot.in_case], configuration_ids_[slot.configuration],
             budget_ids_[(slot.in_case * plan_.entries.size()) + configuration.entry],
             configuration.seeded ? plan_.run_seed(slot) : no_seed, build_id_, outcome.status, outcome.message,
             plan_.cases[slot.in_case].objective.name(), outcome.ok() && outcome.form != Outcome::Form::cost ? 1 : 0);
        const auto bind_if = [&](bool known, auto value) { known ? bind(value) : insert.bind(++column); };
        bind_if(outcome.ok(), solution.cost.ticks());
        bind_if(outcome.measurement != nullptr, outcome.measurement ? outcome.measurement->error : 0.0);
        bind_if(outcome.ok(), outcome.makespan);
        bind_if(outcome.pace > 0, outcome.pace);
        bind(solution.lower_bound.ticks(), solution.iterations, outcome.cpu_seconds, outcome.wall_seconds,
             outcome.time_to_best);
        for (const std::string& blob :
             {pack_reals(solution.measures), pack_trace(outcome.trace), pack_encoding(solution.encoding)}) {
            insert.bind(++column, static_cast<const void*>(blob.data()), static_cast<int>(blob.size()));
        }
        insert.exec();
        insert.reset();
    }
    database_->exec("COMMIT");
    pending_.clear();
    return true;
} catch (const SQLite::Exception& error) {
    return roll_back(error);
}

}  // namespace shoplab
