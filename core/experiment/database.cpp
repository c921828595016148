#include "experiment/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include "base/error.hpp"

namespace shoplab {
namespace {

constexpr int application_id = 0x53484F50;  // "SHOP"

// Runs are only ever appended, and have no index, so that the cost of a commit does not grow with the store.
constexpr const char* schema = R"(
CREATE TABLE builds (
  id INTEGER PRIMARY KEY, name TEXT NOT NULL, compiler TEXT NOT NULL, host TEXT NOT NULL, processor TEXT NOT NULL,
  vector_target TEXT NOT NULL);
CREATE TABLE campaigns (
  id INTEGER PRIMARY KEY, started TEXT NOT NULL, build INTEGER NOT NULL REFERENCES builds, spec TEXT NOT NULL,
  plan TEXT NOT NULL);
CREATE TABLE instances (
  id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE, problem TEXT NOT NULL, options TEXT NOT NULL,
  kind INTEGER NOT NULL, source TEXT NOT NULL, part TEXT NOT NULL, content TEXT);
CREATE TABLE configurations (
  id INTEGER PRIMARY KEY, algorithm TEXT NOT NULL, parameters TEXT NOT NULL, UNIQUE (algorithm, parameters));
CREATE TABLE budgets (id INTEGER PRIMARY KEY, limits TEXT NOT NULL UNIQUE);
CREATE TABLE runs (
  id INTEGER PRIMARY KEY, instance INTEGER NOT NULL REFERENCES instances,
  configuration INTEGER NOT NULL REFERENCES configurations, budget INTEGER NOT NULL REFERENCES budgets,
  seed INTEGER NOT NULL, build INTEGER NOT NULL REFERENCES builds, status TEXT NOT NULL, message TEXT NOT NULL,
  makespan INTEGER, lower_bound INTEGER NOT NULL, iterations INTEGER NOT NULL, cpu_seconds REAL NOT NULL,
  wall_seconds REAL NOT NULL, time_to_best REAL NOT NULL, measures BLOB, trace BLOB, solution BLOB);
)";

}  // namespace

std::filesystem::path store_path(const std::filesystem::path& folder) { return folder / "runs.sqlite"; }

std::unique_ptr<SQLite::Database> open_database(const std::filesystem::path& folder, bool create) {
    const Place place = Place::in(store_path(folder).string());
    try {
        // Readers ask for write access too, to roll back what a killed writer left. They get by without it.
        // The path is absolute so that SQLite never takes it for a URI.
        constexpr int patience_ms = 60'000;
        auto database = std::make_unique<SQLite::Database>(absolute(store_path(folder)).string(),
                                                           SQLite::OPEN_READWRITE | (create ? SQLite::OPEN_CREATE : 0),
                                                           patience_ms);
        const auto number = [&](const char* query) { return database->execAndGet(query).getInt(); };
        if (number("SELECT count(*) FROM sqlite_master") == 0 && number("PRAGMA user_version") == 0) {
            if (!create) return nullptr;
            database->exec(fmt::format("BEGIN; {} PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT", schema,
                                       application_id, store_format));
        }
        if (number("PRAGMA application_id") != application_id)
            throw InputError{place, "this database is no shoplab store"};
        if (const int format = number("PRAGMA user_version"); format > store_format) {
            throw InputError{
                place,
                fmt::format("this store has format {}, which is newer than the {} of this shoplab; use a newer release",
                            format, store_format)};
        }
        return database;
    } catch (const SQLite::Exception& error) {
        if (error.getErrorCode() == SQLITE_NOTADB) throw InputError{place, "this file is no shoplab store"};
        fail_store(folder, error);
    }
}

void fail_store(const std::filesystem::path& folder, const SQLite::Exception& error) {
    const bool no_room = error.getErrorCode() == SQLITE_FULL || error.getExtendedErrorCode() == SQLITE_IOERR_WRITE;
    throw std::runtime_error{fmt::format(
        "{}: {}{}", store_path(folder).string(), error.what(),
        no_room ? "; the disk or a quota may be full. The runs stored so far are safe: make room and run again" : "")};
}

}  // namespace shoplab
