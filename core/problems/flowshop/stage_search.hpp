#pragma once

#include "model/algorithm.hpp"
#include "problems/flowshop/stage_plan.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// `auto` for the makespan of a shop with servers or loops: annealing, in rounds of growing length. Where a round is
/// long enough for some cycles, iterated greedy searches apart from it, and the one that is ahead gets more of the
/// next.
Solution search_stages(const FlowShop& shop, const StagePlan& plan, int searches, Run& run);

}  // namespace shoplab::flowshop
