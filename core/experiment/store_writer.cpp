#include "experiment/store_writer.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <unistd.h>

#include <cstring>

#include "base/text.hpp"
#include "experiment/database.hpp"
#include "experiment/packing.hpp"
#include "experiment/store_reader.hpp"
#include "io/document.hpp"

namespace shoplab {
namespace {

// A file of its own: on NFS, a lock on the database would collide with SQLite's.
std::filesystem::path lock_path(const std::filesystem::path& folder) { return folder / "runs.lock"; }

struct flock whole_file() {
    struct flock range{};
    range.l_type = F_WRLCK;
    range.l_whence = SEEK_SET;
    return range;
}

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

FolderLock::FolderLock(const std::filesystem::path& folder) {
    const Place place = Place::in(folder.string());
    std::error_code error;
    create_directories(folder, error);
    if (error) throw InputError{place, "cannot make this folder: " + error.message()};
    descriptor_ = open(lock_path(folder).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) throw InputError{place, fmt::format("cannot write to this folder: {}", std::strerror(errno))};

    struct flock range = whole_file();
    if (fcntl(descriptor_, F_OFD_SETLK, &range) == 0) return;
    const int cause = errno;
    close(descriptor_);
    if (cause != EAGAIN && cause != EACCES)
        throw InputError{place, fmt::format("cannot lock this folder: {}", std::strerror(cause))};
    throw InputError{place,
                     "another shoplab is writing to this store; wait for it, or choose another folder with --out"};
}

FolderLock::~FolderLock() { close(descriptor_); }

bool FolderLock::is_held(const std::filesystem::path& folder) {
    const int descriptor = open(lock_path(folder).c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return false;
    struct flock range = whole_file();
    const bool held = fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
    close(descriptor);
    return held;
}

StoreWriter::StoreWriter(std::filesystem::path folder, const Campaign& campaign)
    : folder_{std::move(folder)}, lock_{folder_}, plan_{campaign.plan}, database_{open_database(folder_, true)} {
    try {
        record_campaign(campaign);
    } catch (const SQLite::Exception& error) {
        fail_store(folder_, error);
    }
    database_->setBusyTimeout(250);
}

StoreWriter::~StoreWriter() = default;

std::vector<std::int64_t> StoreWriter::record_configurations() {
    Interner configurations{*database_, "configurations", {"algorithm", "parameters"}};
    std::vector<std::int64_t> ids = configuration_ids_;
    for (std::size_t index = ids.size(); index < plan_.configurations.size(); ++index)
        ids.push_back(
            configurations.id({plan_.entry_of(index).algorithm, plan_.configurations[index].settings.describe()}));
    return ids;
}

bool StoreWriter::update_campaign() try {
    database_->exec("BEGIN EXCLUSIVE");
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
    if (error.getErrorCode() == SQLITE_BUSY) return false;
    fail_store(folder_, error);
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
    database_->exec("BEGIN EXCLUSIVE");
    SQLite::Statement insert{*database_,
                             "INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"};
    for (const auto& [index, outcome] : pending_) {
        const Slot slot = plan_.slot(index);
        const Configuration& configuration = plan_.configurations[slot.configuration];
        const Solution& solution = outcome.solution;
        int column = 0;
        const auto bind = [&](const auto&... values) { (insert.bind(++column, values), ...); };
        bind(instance_ids_[slot.in_case], configuration_ids_[slot.configuration],
             budget_ids_[(slot.in_case * plan_.entries.size()) + configuration.entry],
             configuration.seeded ? plan_.run_seed(slot) : no_seed, build_id_, outcome.status,
             outcome.ok() && outcome.message.empty() && outcome.pace > 0
                 ? fmt::format("{}{:.4g}", pace_mark, outcome.pace)
                 : outcome.message);
        outcome.ok() ? bind(solution.makespan) : insert.bind(++column);
        bind(solution.lower_bound, solution.iterations, outcome.cpu_seconds, outcome.wall_seconds,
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
