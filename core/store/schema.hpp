#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <string>

#include "base/error.hpp"

namespace shoplab {

/// `PRAGMA user_version` of the stores that are written, and the newest that is read.
inline constexpr int store_format = 2;

/// 0 for a database without tables. Throws InputError for one that is no store, or has a newer format.
int format_of(SQLite::Database& database, const Place& place);

/// Brings a store from `format`, which may be 0, to the newest. It is one transaction, so a crash undoes all of it.
void migrate(SQLite::Database& database, int format);

/// What stands after FROM to read a table as the newest format has it, from a store of `format`.
std::string table_as_newest(const std::string& table, int format);

}  // namespace shoplab
