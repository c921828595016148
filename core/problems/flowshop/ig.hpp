#pragma once

#include "model/algorithm.hpp"
#include "problems/flowshop/moves.hpp"
#include "problems/flowshop/neh.hpp"

namespace shoplab::flowshop {

/// Where iterated greedy starts: NEH's sequence after a local search.
template <class Moves>
Scored first_solution(const FlowShop& shop, const GreedyRules& rules, Run& run) {
    Scored start = neh(shop, run);
    run.found(start.cost());
    if (start.cost() > run.lower_bound()) {
        Random random{run.seed()};
        Moves{shop, rules, run}.improve(start, random);
    }
    return start;
}

/// Iterated greedy to the end of the budget, on the evaluator that suits the shop.
Solution iterated_greedy(const FlowShop& shop, const GreedyRules& rules, int searches, Run& run);

Algorithm ig_algorithm();

}  // namespace shoplab::flowshop
