#include "store/database.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include "base/text.hpp"
#include "store/schema.hpp"

namespace shoplab {

std::filesystem::path store_path(const std::filesystem::path& folder) { return folder / "runs.sqlite"; }

std::string database_uri(const std::filesystem::path& path, const std::string& parameters) {
    const std::string escaped =
        replace_all(replace_all(replace_all(absolute(path).string(), "%", "%25"), "?", "%3F"), "#", "%23");
    return fmt::format("file://{}?{}", escaped, parameters);
}

std::unique_ptr<SQLite::Database> open_for_writing(const FolderLock& lock) try {
    constexpr int patience_ms = 60'000;
    const std::filesystem::path path = store_path(lock.folder());
    // SQLite's locks only serve other programs that read the store, so it does without where there are none.
    auto database = std::make_unique<SQLite::Database>(
        database_uri(path, lock.file_system_has_locks() ? "nolock=0" : "nolock=1"),
        SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE | SQLite::OPEN_URI, patience_ms);
    const int format = format_of(*database, Place::in(path.string()));
    database->exec("PRAGMA journal_mode = DELETE");  // StoreView relies on it.
    migrate(*database, format);
    return database;
} catch (const SQLite::Exception& error) {
    fail_store(lock.folder(), error);
}

void fail_store(const std::filesystem::path& folder, const SQLite::Exception& error) {
    const bool no_room = error.getErrorCode() == SQLITE_FULL || error.getExtendedErrorCode() == SQLITE_IOERR_WRITE;
    throw std::runtime_error{fmt::format(
        "{}: {}{}", store_path(folder).string(), error.what(),
        no_room ? "; the disk or a quota may be full. The runs stored so far are safe: make room and run again" : "")};
}

}  // namespace shoplab
