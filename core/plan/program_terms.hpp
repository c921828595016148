#pragma once

#include "plan/campaign.hpp"

namespace shoplab {

/// Settles what holds for all external programs of a campaign whose cases are known: the format in which they get their
/// instances, and whether their costs are their own. `formats` has the users_format() of each case.
void prepare_for_programs(const std::vector<std::string>& formats, Campaign& campaign);

}  // namespace shoplab
