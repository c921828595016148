#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "cluster/submission.hpp"
#include "engine/estimate.hpp"

namespace shoplab {

/// The shards of a split that have runs to do and are not in the queue.
struct ShardWork {
    std::size_t done = 0;  ///< Of all runs.
    std::size_t runs = 0;
    std::vector<int> shards;
    std::int64_t minutes = 0;  ///< An ample time limit for the longest of them.
};

/// How long the runs take that no store of an output folder has.
class WorkLeft {
public:
    WorkLeft(const Campaign& campaign, const std::filesystem::path& folder, int threads);

    ShardWork split(int shards, const std::vector<QueuedJob>& queue = {});
    /// A number of shards, near the least, for which a task needs at most `minutes`. None if one run needs more.
    std::optional<int> shards_within(std::int64_t minutes);

private:
    const Plan& plan_;
    int concurrency_;
    std::vector<bool> done_;
    TimeModel times_;
};

/// An ample time limit for a whole race.
std::int64_t race_minutes(const Campaign& campaign, int threads);
std::int64_t merge_minutes(const Plan& plan, int shards);

}  // namespace shoplab
