#include "problems/flowshop/auto.hpp"

#include "problems/flowshop/beam.hpp"
#include "problems/flowshop/flow_search.hpp"
#include "problems/flowshop/ig.hpp"
#include "problems/flowshop/plain_search.hpp"
#include "problems/flowshop/space.hpp"
#include "problems/flowshop/stage_search.hpp"
#include "problems/flowshop/tour_search.hpp"
#include "search/iterated_greedy.hpp"
#include "search/lines/line_greedy.hpp"
#include "search/orders/order_search.hpp"

namespace shoplab::flowshop {
namespace {

/// Set-ups make a move's effect greater, so they call for more heat and for larger moves.
sequencing::LineGreedyRules rules_for(const sequencing::LineShop& shop) {
    if (!shop.has_setups()) return {};
    double setups = 0;
    for (int job = 1; job < shop.jobs(); ++job) {
        for (int machine = 0; machine < shop.machines(); ++machine)
            setups += static_cast<double>(shop.setup(job - 1, job, machine));
    }
    const double ratio = std::clamp(setups / static_cast<double>(std::max<Time>(shop.total_work(), 1)), 0.0, 10.0);
    return {.destruction = 9, .temperature = 0.4 + (0.9 * ratio)};
}

Solution search_orders(const FlowShop& shop, const Settings& settings, int searches, Run& run) {
    const sequencing::SpacePointer space = space_of(shop);
    sequencing::OrderSearch search{*space, searches, run};
    if (search.can_continue() && sequencing::is_plain_makespan(shop.shop())) {
        const sequencing::LaneTables tables{*shop.searched_lines(), search.best().value, run};
        return line_greedy(tables, search.best(), rules_for(tables.shop()), searches, run);
    }
    if (shop.is_plain() && shop.shop().objective.term() == Objective::Term::flow_time &&
        space->costs().mean_weight() > 0) {
        BeamMemory memory = beam_memory(settings, run);
        search_flow_time(shop, *space, search, memory, run);
    }
    return search.finish();
}

Solution solve_auto(const FlowShop& shop, const Settings& settings, Run& run) {
    const int searches = count_searches(settings, run);
    if (Cities::suit(shop)) return search_tours(shop, searches, run);
    if (!shop.is_classic()) return search_orders(shop, settings, searches, run);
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
                "The best method here. For the makespan it has beam searches and iterated greedy, with the time going "
                "to what pays on the instance. "
                "With servers, loops, releases or another objective it anneals, and without waiting it searches for "
                "tours. It ends with the budget or at a proof. An iteration is about the work of "
                "a cycle of iterated greedy, or in an annealing of 16 moves at each position.",
            .parameters = {searches_parameter(), beam_memory_parameter(), total_memory_parameter()},
            .solve = solver(solve_auto)};
}

}  // namespace shoplab::flowshop
