#pragma once

#include <atomic>
#include <filesystem>

#include "store/store_writer.hpp"

namespace shoplab {

/// Does the runs of a campaign that the store lacks, with progress on standard error.
/// Once `stop` is raised, it stores what is
/// finished and returns. Returns the number of runs that it stored. `share` is that of Backlog::of.
std::size_t run_campaign(const Campaign& campaign, StoreWriter& store, int threads, const std::atomic<bool>& stop,
                         const std::vector<bool>& share = {});

}  // namespace shoplab
