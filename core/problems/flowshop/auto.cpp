#include "problems/flowshop/auto.hpp"

#include "problems/flowshop/beam.hpp"
#include "problems/flowshop/beam_pass.hpp"
#include "problems/flowshop/ig.hpp"
#include "search/iterated_greedy.hpp"

namespace shoplab::flowshop {
namespace {

Solution solve_auto(const FlowShop& shop, const Settings& settings, Run& run) {
    const GreedyRules rules{2, 0.7, true, TieBreak::idle, true};
    return iterated_greedy(shop, rules, count_searches(settings, run), run);
}

}  // namespace

Algorithm auto_algorithm() {
    return {.name = "auto",
            .help = "The best method here: iterated greedy.",
            .parameters = {searches_parameter()},
            .solve = solver(solve_auto)};
}

}  // namespace shoplab::flowshop
