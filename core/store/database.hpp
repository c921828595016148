#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <filesystem>
#include <memory>

#include "store/folder_lock.hpp"

namespace shoplab {

// What the store's reader, writer and merger share. Nothing outside this folder includes it.

/// Stands in the `seed` of a run that does not depend on one.
inline constexpr std::int64_t no_seed = -1;

std::filesystem::path store_path(const std::filesystem::path& folder);

/// Opens the store of a locked folder. Makes it if it is missing, rolls back what a killed writer left, and migrates
/// it. Throws InputError for a file that is no store or has a newer format, and leaves that file as it is.
std::unique_ptr<SQLite::Database> open_for_writing(const FolderLock& lock);

/// A path as the URI that SQLite takes, with the given parameters.
std::string database_uri(const std::filesystem::path& path, const std::string& parameters);

/// Says which store failed, and why.
[[noreturn]] void fail_store(const std::filesystem::path& folder, const SQLite::Exception& error);

}  // namespace shoplab
