#pragma once

#include "plan/plan.hpp"

namespace shoplab {

/// A spec that runs one configuration on the plan's instances, with the budget that it had.
std::string spec_of(const Plan& plan, std::size_t configuration);

}  // namespace shoplab
