#include "store/schema.hpp"

#include <fmt/format.h>

#include <array>

namespace shoplab {
namespace {

constexpr int application_id = 0x53484F50;  // "SHOP"

// Runs are only ever appended, and have no index, so that the cost of a commit does not grow with the store.
constexpr const char* format_1 = R"(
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

/// A column of `runs` that format 1 lacks, with how its value follows from a row of that format.
struct AddedColumn {
    const char* name;
    const char* type;
    const char* value;
};

// Format 1 had one objective, and kept the pace and the mark of a bare cost in the message of a successful run. Those
// messages stay as they are.
constexpr std::array<AddedColumn, 5> format_2{{
    {"objective", "TEXT", "'makespan'"},
    {"cost", "INTEGER", "makespan"},
    {"cost_error", "REAL", "NULL"},
    {"pace", "REAL", "CASE WHEN status = 'ok' AND message GLOB 'pace=*' THEN CAST(substr(message, 6) AS REAL) END"},
    {"checked", "INTEGER", "status = 'ok' AND message <> 'unchecked'"},
}};

}  // namespace

int format_of(SQLite::Database& database, const Place& place) try {
    const auto number = [&](const char* query) { return database.execAndGet(query).getInt(); };
    const int format = number("PRAGMA user_version");
    if (format == 0 && number("SELECT count(*) FROM sqlite_master") == 0) return 0;
    if (number("PRAGMA application_id") != application_id || format < 1)
        throw InputError{place, "this database is no shoplab store"};
    if (format <= store_format) return format;
    throw InputError{
        place, fmt::format("this store has format {}, which is newer than the {} of this shoplab; use a newer release",
                           format, store_format)};
} catch (const SQLite::Exception& error) {
    constexpr int not_a_database = 26;  // SQLITE_NOTADB
    if (error.getErrorCode() == not_a_database) throw InputError{place, "this file is no shoplab store"};
    throw;
}

void migrate(SQLite::Database& database, int format) {
    if (format == store_format) return;
    SQLite::Transaction transaction{database};
    if (format < 1) database.exec(fmt::format("{} PRAGMA application_id = {}", format_1, application_id));
    std::string assignments;
    for (const auto& [name, type, value] : format_2) {
        database.exec(fmt::format("ALTER TABLE runs ADD COLUMN {} {}", name, type));
        assignments += fmt::format("{}{} = {}", assignments.empty() ? "" : ", ", name, value);
    }
    database.exec(fmt::format("UPDATE runs SET {}; PRAGMA user_version = {}", assignments, store_format));
    transaction.commit();
}

std::string table_as_newest(const std::string& table, int format) {
    if (format == store_format || table != "runs") return table;
    std::string columns = "*";
    for (const AddedColumn& column : format_2) columns += fmt::format(", {} AS {}", column.value, column.name);
    return fmt::format("(SELECT {} FROM runs)", columns);
}

}  // namespace shoplab
