#pragma once

#include "model/algorithm.hpp"
#include "problems/flowshop/tour.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// `auto` for a shop that Cities suit. Ever larger populations of tours take turns with a branch and bound, which ends
/// the run if it comes through.
Solution search_tours(const FlowShop& shop, int searches, Run& run);

}  // namespace shoplab::flowshop
