#pragma once

#include <atomic>
#include <filesystem>

#include "experiment/store_writer.hpp"

namespace shoplab {

/// Does the runs of a campaign that the store in `folder` lacks, with progress on standard error. The calling thread is
/// the writer, so that waiting for the disk takes no thread from the runs. Once `stop` is raised, it stores what is
/// finished and returns. Returns the number of runs that it stored. `share` is that of Backlog::of.
std::size_t run_campaign(const Campaign& campaign, StoreWriter& store, const std::filesystem::path& folder, int threads,
                         const std::atomic<bool>& stop, const std::vector<bool>& share = {});

}  // namespace shoplab
