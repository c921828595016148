#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace shoplab {

// What the store's reader, writer and merger share. Nothing else includes this.

/// `PRAGMA user_version` of the stores that are written, and the newest that is read.
inline constexpr int store_format = 1;

/// Stands in the `seed` of a run that does not depend on one.
inline constexpr std::int64_t no_seed = -1;

/// The `message` of a successful run may be this and the machine's pace.
inline constexpr std::string_view pace_mark = "pace=";

std::filesystem::path store_path(const std::filesystem::path& folder);

/// Opens the store, and with `create` makes it if it is missing. Throws InputError for a file that is no store or has a
/// newer format, and leaves that file as it is. Without `create`, an empty file gives null.
std::unique_ptr<SQLite::Database> open_database(const std::filesystem::path& folder, bool create);

/// Says which store failed, and why.
[[noreturn]] void fail_store(const std::filesystem::path& folder, const SQLite::Exception& error);

}  // namespace shoplab
