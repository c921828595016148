#pragma once

#include "plan/campaign.hpp"

namespace shoplab {

inline constexpr std::int64_t most_runs = 100'000'000;

/// Adds each of the spec's `instances` in each scenario to a campaign that has its algorithms.
void read_cases(const Node& spec, const std::filesystem::path& folder, Campaign& campaign, Faults& faults);

}  // namespace shoplab
