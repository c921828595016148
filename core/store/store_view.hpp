#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "io/file.hpp"

namespace shoplab {

/// Reads a store without taking a lock and without writing to its folder.
///
/// Some network file systems keep locks per node. SQLite on another node then takes a live writer's journal for that of
/// a crashed one, and rolls it back. So the file is opened as immutable, and a read counts only if SQLite's change
/// counter and the absence of a journal show that no commit overlapped it. A journal that stays, as after a crash, is
/// rolled back in a private copy.
class StoreView {
public:
    explicit StoreView(std::filesystem::path folder) : folder_{std::move(folder)} {}

    /// Calls `query` until one call has seen a committed state alone. It should be short, and must start afresh each
    /// time. Throws InputError for a file that is no store or has a newer format.
    void read(const std::function<void(SQLite::Database&)>& query);

    /// During and after a read: 0 if the store has no tables.
    int format() const { return format_; }

private:
    struct Stamp {
        std::string header;   ///< With the change counter. Empty if there is no file.
        std::string journal;  ///< What tells it from another transaction's. Empty unless the file may be half written.
        bool operator==(const Stamp&) const = default;
    };

    std::optional<Stamp> stamp() const;
    /// Returns false if a commit came between.
    bool read_in_place(const Stamp& before, const std::function<void(SQLite::Database&)>& query);
    void recover_copy(const Stamp& before);
    void open(const std::string& uri, int flags);

    std::filesystem::path folder_;
    std::optional<TemporaryFolder> copy_;
    std::unique_ptr<SQLite::Database> database_;
    Stamp opened_;
    int format_ = 0;
};

}  // namespace shoplab
