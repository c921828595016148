#pragma once

#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// What is wrong with `schedule`: routes, times, overlaps, set-ups, batches that are too large or not full, and jobs
/// that were passed over against the dispatching rule. A machine may stand idle, and the order of the operations in
/// the list means nothing.
std::vector<std::string> find_faults(const Plant& plant, const Schedule& schedule);

}  // namespace shoplab::hybrid_flowshop
