#pragma once

#include "plan/campaign.hpp"

namespace shoplab {

/// Adds the spec's `algorithms` to the campaign, with their configurations. An entry with a fault is left out.
void read_entries(const Node& entries, const BudgetRule& budget, const std::filesystem::path& folder,
                  Campaign& campaign, Faults& faults);

}  // namespace shoplab
