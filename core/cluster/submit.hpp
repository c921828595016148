#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "plan/campaign.hpp"

namespace shoplab {

struct SubmitOptions {
    int shards = 1;
    int threads = 0;  ///< The CPUs of a task. 0: those that its widest run holds.
    int at_once = 0;  ///< The most tasks that may run at a time. 0: no limit.
    bool dry_run = false;
    std::vector<std::string> sbatch_arguments;  ///< They override the scripts' own settings.
};

// Both freeze the campaign and this program, and return what to tell the user. A dry run writes and submits nothing.

/// Submits job arrays for the shards that have runs to do and are not in the queue, and a job that merges them into
/// `folder`.
std::string submit_campaign(const Campaign& campaign, const std::filesystem::path& folder,
                            const SubmitOptions& options);

/// Submits one job that races the campaign in `folder`, unless that is in the queue.
std::string submit_race(const Campaign& campaign, const std::filesystem::path& folder, const SubmitOptions& options);

}  // namespace shoplab
