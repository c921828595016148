#pragma once

#include "analysis/results.hpp"
#include "cluster/merge.hpp"
#include "render/table.hpp"

namespace shoplab {

/// The runs of the plan that no store has. If `shards` is above 0, a column names the shard of each.
Table missing_table(const Results& results, int shards);
Table conflict_table(const Plan& plan, const std::vector<Conflict>& conflicts);

/// A line on the race that was submitted for an output folder, or nothing if none is in the queue.
std::string describe_queued_race(const std::filesystem::path& folder);

/// How the shards of an output folder stand, or the one shard that the folder is.
struct ShardOverview {
    bool running = false;
    bool queued = false;
    std::string text;  ///< Empty if there are no shards.

    ShardOverview(const Results& results, const std::filesystem::path& folder);
};

}  // namespace shoplab
