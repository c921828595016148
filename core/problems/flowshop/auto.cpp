#include "problems/flowshop/auto.hpp"

#include "problems/flowshop/beam.hpp"
#include "problems/flowshop/ig.hpp"
#include "problems/flowshop/plain_search.hpp"
#include "problems/flowshop/space.hpp"
#include "problems/flowshop/stage_search.hpp"
#include "search/iterated_greedy.hpp"
#include "search/orders/order_search.hpp"

namespace shoplab::flowshop {
namespace {

Solution solve_auto(const FlowShop& shop, const Settings& settings, Run& run) {
    const int searches = count_searches(settings, run);
    if (!shop.is_classic()) {
        const sequencing::SpacePointer space = space_of(shop);
        sequencing::OrderSearch search{*space, searches, run};
        return search.finish();
    }
    if (shop.is_plain()) {
        BeamMemory memory = beam_memory(settings, run);
        return search_plain(shop, searches, memory, run);
    }
    const std::optional<StagePlan> plan = plan_stages(shop);
    return plan ? search_stages(shop, *plan, searches, run) : iterated_greedy(shop, GreedyRules{}, searches, run);
}

}  // namespace

Algorithm auto_algorithm() {
    return {.name = "auto",
            .help =
                "Two beam searches and iterated greedy, with the time going to what pays on the instance, until the "
                "budget ends or it has a proof. With servers or loops, annealing and iterated greedy. An iteration is "
                "about the work of "
                "a cycle of iterated greedy, or with servers or loops of 16 moves at each position.",
            .parameters = {searches_parameter(), beam_memory_parameter(), total_memory_parameter()},
            .solve = solver(solve_auto)};
}

}  // namespace shoplab::flowshop
