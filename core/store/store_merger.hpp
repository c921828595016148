#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "store/folder_lock.hpp"

namespace SQLite {
class Database;
}

namespace shoplab {

/// Copies rows into a store from other stores of any format, which it only reads. Nothing shows until commit().
class StoreMerger {
public:
    explicit StoreMerger(const FolderLock& lock);
    ~StoreMerger();

    /// Makes the last campaign of the store in `source` the current one.
    void adopt_campaign(const std::filesystem::path& source);
    /// Copies the runs with these ids, and the rows that they refer to where those are new.
    void copy_runs(const std::filesystem::path& source, const std::vector<std::int64_t>& rows);
    void commit();

private:
    const FolderLock& lock_;
    std::unique_ptr<SQLite::Database> database_;
};

}  // namespace shoplab
