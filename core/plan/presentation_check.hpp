#pragma once

#include "plan/plan.hpp"

namespace shoplab {

/// Requires that the columns and labels in a plan's presentation exist, so that a typo shows before the runs and not
/// after them. Published values that match nothing only give a warning: a spec may run a part of a paper.
void check_presentation(const Plan& plan, const Node& spec, std::vector<std::string>& warnings);

}  // namespace shoplab
