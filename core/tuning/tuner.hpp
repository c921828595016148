#pragma once

#include <atomic>

#include "plan/campaign.hpp"

namespace shoplab {

/// Throws InputError if the spec's `tune` does not suit its algorithms.
void check_race(const Campaign& campaign);

/// Races the configurations of a campaign into the store in `folder`: all of them at once if they are listed and the
/// budget allows, and else samples in rounds. It always starts from the beginning, and finds in the store the runs that
/// are done. Afterwards the plan has the entrants and the record.
void tune_campaign(Campaign& campaign, const std::filesystem::path& folder, int threads, const std::atomic<bool>& stop);

/// Validates the race as tune_campaign() does, and enters the configurations of its first heat, but runs and writes
/// nothing.
void enter_first_heat(Campaign& campaign);

}  // namespace shoplab
