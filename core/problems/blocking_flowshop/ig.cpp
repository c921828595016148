#include "search/lines/line_greedy.hpp"

#include "problems/blocking_flowshop/algorithms.hpp"
#include "problems/blocking_flowshop/construction.hpp"
#include "search/iterated_greedy.hpp"
#include "search/orders/order_greedy.hpp"

namespace shoplab::blocking_flowshop {
namespace {

Solution solve_ig(const Factory& factory, const Settings& settings, Run& run) {
    const LineGreedyRules rules{static_cast<int>(settings.integer("destruction")), settings.real("temperature"),
                                settings.text("removal") == "strings"};
    if (!is_plain_makespan(factory.shop()))
        return order_greedy(*space_of(factory), {rules.destruction, rules.temperature}, count_searches(settings, run),
                            run);
    const Lineup start = Construction{factory, default_mu, run}.combined();
    run.found(start.cost());
    return line_greedy(LaneTables{factory, start.value, run}, start, rules, count_searches(settings, run), run);
}

}  // namespace

Algorithm ig_algorithm() {
    const LineGreedyRules defaults;
    return {
        .name = "ig",
        .help =
            "Iterated greedy: removes some jobs, inserts them again in any line, and moves jobs within lines and "
            "out of the longest while that helps.",
        .parameters = {Parameter::integer("destruction", defaults.destruction, 1, 10'000,
                                          "The most jobs that a cycle removes. It draws a number from 2 to this."),
                       Parameter::choice("removal", {"strings", "single"},
                                         "Whether the jobs go as two runs of neighbours, or one by one. With releases "
                                         "or another objective than the makespan, they always go one by one."),
                       temperature_parameter(defaults.temperature, "plans"), searches_parameter()},
        .solve = solver(solve_ig)};
}

}  // namespace shoplab::blocking_flowshop
