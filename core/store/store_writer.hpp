#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "plan/campaign.hpp"
#include "search/checked_run.hpp"
#include "store/folder_lock.hpp"

namespace SQLite {
class Database;
class Exception;
}  // namespace SQLite

namespace shoplab {

/// The one writer of a store. It never changes or removes a run.
class StoreWriter {
public:
    /// Locks the folder, and records the campaign as its current one.
    StoreWriter(std::filesystem::path folder, const Campaign& campaign);
    ~StoreWriter();

    const std::filesystem::path& folder() const { return lock_.folder(); }
    /// Records the campaign again, after a race has changed its plan. If that has new configurations, no run may be
    /// pending. Returns false if another program is in the way.
    bool update_campaign();

    void add(std::size_t index, Outcome outcome) { pending_.emplace_back(index, std::move(outcome)); }
    std::size_t pending() const { return pending_.size(); }

    /// Stores all pending runs or none. Returns false if another program is in the way; they then stay pending.
    bool commit();

private:
    void begin();
    void record_campaign(const Campaign& campaign);
    std::vector<std::int64_t> record_configurations();
    /// Returns false if the store was only busy, and else throws.
    bool roll_back(const SQLite::Exception& error);

    FolderLock lock_;
    const Plan& plan_;
    std::unique_ptr<SQLite::Database> database_;
    std::int64_t build_id_ = 0;
    std::vector<std::int64_t> instance_ids_;
    std::vector<std::int64_t> configuration_ids_;
    std::vector<std::int64_t> budget_ids_;  ///< By case and entry.
    std::vector<std::pair<std::size_t, Outcome>> pending_;
    bool blocked_ = false;
};

}  // namespace shoplab
