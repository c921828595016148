#pragma once

#include "model/algorithm.hpp"
#include "problems/flowshop/stage_plan.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// Simulated annealing of the makespan on the stage evaluator, to the end of the budget. It cools several times, each
/// time more slowly and from the best sequence. Several searches go on from the best of them every so often. An
/// iteration is the work of one block of moves at each position.
Solution anneal(const FlowShop& shop, const StagePlan& plan, int searches, Run& run);

}  // namespace shoplab::flowshop
