#include "problems/flowshop/ig.hpp"

#include "problems/flowshop/space.hpp"
#include "search/iterated_greedy.hpp"
#include "search/orders/order_greedy.hpp"

namespace shoplab::flowshop {
namespace {

template <class Moves>
Solution search_with(const FlowShop& shop, const GreedyRules& rules, int searches, Run& run) {
    IteratedGreedy<Moves> search{
        run, searches, rules.absolute_temperature(shop), first_solution<Moves>(shop, rules, run), shop, rules, run};
    search.advance();
    return search.solution();
}

Solution solve_ig(const FlowShop& shop, const Settings& settings, Run& run) {
    const GreedyRules rules{.destruction = static_cast<int>(settings.integer("destruction")),
                            .temperature = settings.real("temperature"),
                            .search_partial = settings.flag("partial_search"),
                            .tie_break = settings.text("tie_break") == "idle" ? TieBreak::idle : TieBreak::first,
                            .steepest = settings.text("local_search") == "best"};
    const int searches = count_searches(settings, run);
    if (shop.is_classic()) return iterated_greedy(shop, rules, searches, run);
    return order_greedy(*space_of(shop), {rules.destruction, rules.temperature, rules.search_partial}, searches, run);
}

}  // namespace

Solution iterated_greedy(const FlowShop& shop, const GreedyRules& rules, int searches, Run& run) {
    return shop.is_plain() ? search_with<PlainMoves>(shop, rules, searches, run)
                           : search_with<LoopMoves>(shop, rules, searches, run);
}

Algorithm ig_algorithm() {
    const GreedyRules defaults;
    return {
        .name = "ig",
        .help =
            "Iterated greedy of Ruiz and Stützle (2007): removes some jobs, inserts them again, and moves single jobs "
            "while that helps. For the makespan on lines, that of Ruiz, Pan and Naderi (2019).",
        .parameters = {Parameter::integer("destruction", defaults.destruction, 1, 100'000,
                                          "The jobs removed in a cycle."),
                       temperature_parameter(defaults.temperature, "sequences"),
                       Parameter::flag("partial_search", false,
                                       "Whether the local search also runs before the removed jobs go back."),
                       Parameter::choice("local_search", {"first", "best"},
                                         "first: the first job that improves moves. best: the best move of 32 jobs is "
                                         "made, even at an equal makespan. It counts only for the makespan of a "
                                         "permutation flow shop without releases."),
                       Parameter::choice(
                           "tie_break", {"first", "idle"},
                           "Among positions of equal makespan: the first, or the one with the least idle "
                           "time. It counts only for the makespan of a permutation flow shop without releases."),
                       searches_parameter()},
        .solve = solver(solve_ig)};
}

}  // namespace shoplab::flowshop
