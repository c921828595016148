#pragma once

#include "plan/plan.hpp"
#include "spec/faults.hpp"

namespace shoplab {

/// Requires that the columns and labels in a plan's presentation exist, so that a typo shows before the runs and not
/// after them. Published values that match nothing only give a warning: a spec may run a part of a paper.
void check_presentation(const Plan& plan, const Node& spec, std::vector<std::string>& warnings, Faults& faults);
/// What can be checked of a plan that lacks parts of its spec, since those have faults. `features` are all that the
/// spec might have.
void check_presentation_in_part(const Plan& plan, const Node& spec, const std::vector<std::string>& features,
                                Faults& faults);

}  // namespace shoplab
