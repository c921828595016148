#pragma once

#include <filesystem>
#include <vector>

#include "plan/plan.hpp"

namespace shoplab {

/// A run that was done twice, with different costs. The first is kept: keeping the better would flatter it.
struct Conflict {
    std::size_t index = 0;
    Cost kept;
    Cost dropped;
    std::filesystem::path kept_from;
    std::filesystem::path dropped_from;
    bool timed = false;  ///< Under a time limit the costs may differ. Under any other budget it is a fault.
};

struct Merged {
    std::size_t shards = 0;
    std::size_t added = 0;
    std::vector<Conflict> conflicts;
};

/// Adds the runs of the shards that the store in `folder` lacks, in one transaction, and makes their campaign its
/// current one. Throws InputError, and changes nothing, unless all shards are of one spec and the store holds no other.
Merged merge_shards(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& shards);

/// Adds the runs of the folder's current campaign from its own shards/, whichever spec those last ran.
Merged gather_shards(const std::filesystem::path& folder);

/// Gives another writer of the folder, such as a merge job, two minutes to finish.
void wait_for_writer(const std::filesystem::path& folder);

/// The first way in which two plans differ in their runs, such as "the seed is 2, not 1"; or "".
std::string plan_difference(const Plan& plan, const Plan& expected);

}  // namespace shoplab
