#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "plan/campaign.hpp"

namespace shoplab {

struct SubmitOptions {
    int shards = 1;
    int threads = 0;  ///< The CPUs of a shard. 0: those that its widest run holds.
    bool dry_run = false;
    std::vector<std::string> sbatch_arguments;  ///< They override the scripts' own settings.
};

/// Freezes the campaign and this program, and submits job arrays for the shards that have runs to do and are not in the
/// queue, and a job that merges them into `folder`. A dry run writes and submits nothing. Returns what to tell the
/// user.
std::string submit_campaign(const Campaign& campaign, const std::filesystem::path& folder,
                            const SubmitOptions& options);

}  // namespace shoplab
