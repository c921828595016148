#include <cmath>

#include "problems/blocking_flowshop/algorithms.hpp"
#include "problems/blocking_flowshop/beam.hpp"
#include "problems/blocking_flowshop/construction.hpp"
#include "search/beam_memory.hpp"
#include "search/iterated_greedy.hpp"
#include "search/lines/descent.hpp"
#include "search/lines/line_greedy.hpp"
#include "search/orders/order_search.hpp"

namespace shoplab::blocking_flowshop {
namespace {

/// The first passes are narrow, and serve only to learn prices.
constexpr int narrow_passes = 40;
constexpr double narrow_width = 4;
constexpr double growth = 1.5;
constexpr double most_width = 1 << 16;
constexpr std::int64_t most_bytes = 200'000'000;

double price_step(int pass) { return 0.1 / (10 + pass); }

/// Reduces `width` if the memory is short.
std::optional<Lineup> pass_within(BeamMemory& memory, Beam& beam, double& width) {
    const BeamMemory::Lease lease = memory.lease(width, beam.bytes_per_width());
    if (lease.width() + 1 <= width) width = lease.width();
    return beam.pass(lease.width());
}

/// Improves `best` by passes of growing width, for a `share` of the budget. A unit of width counts as a cycle.
void search_by_beam(const LaneTables& tables, double share, BeamMemory& memory, Lineup& best, Run& run) {
    const LineShop& factory = tables.shop();
    Beam beam{tables, run};
    if (!beam.can_rank()) return;
    Descent descent{tables, run};
    Lines lines{factory};
    Random random{run.seed()};
    const double seconds_kept = run.budget().is_timed() ? (1 - share) * run.seconds_left() : 0;
    double width_left = run.budget().iterations ? share * static_cast<double>(*run.budget().iterations) : INFINITY;
    double width = narrow_width;
    for (int pass = 0; run.should_continue(0, best.cost()); ++pass) {
        width = std::min({width, width_left, most_width});
        if (width < 1) return;
        const double seconds_before = run.seconds_left();
        const std::optional<Lineup> plan = pass_within(memory, beam, width);
        if (!plan) return;
        const double took = seconds_before - run.seconds_left();
        beam.learn(price_step(pass));
        lines.assign(*plan);
        if (pass >= narrow_passes) descent.improve(lines, nullptr, random);
        if (lines.makespan() < best.value) lines.save(best);
        run.found(best.cost());
        width_left -= width;

        // The last pass takes the width that fits in the time left.
        const double fits = run.budget().is_timed() ? width * (run.seconds_left() - seconds_kept) / took : INFINITY;
        if (fits < width) return;
        if (pass >= narrow_passes) width *= growth;
        if (fits < 2 * width) width = fits;
    }
}

Solution solve_auto(const Factory& factory, const Settings& settings, Run& run) {
    if (!is_plain_makespan(factory.shop())) {
        const SpacePointer space = space_of(factory);
        OrderSearch search{*space, count_searches(settings, run), run};
        return search.finish();
    }
    Lineup best = Construction{factory, default_mu, run}.combined();
    run.found(best.cost());
    const LaneTables tables{factory, best.value, run};
    BeamMemory memory{most_bytes, total_beam_memory(settings), run};
    search_by_beam(tables, settings.real("beam_share"), memory, best, run);
    return line_greedy(tables, best, {}, count_searches(settings, run), run);
}

}  // namespace

Algorithm auto_algorithm() {
    return {.name = "auto",
            .help =
                "The best method here: beam searches that learn a price for each job, and then iterated greedy. With "
                "releases or another objective than the makespan, annealing.",
            .parameters = {Parameter::real("beam_share", 0.4, 0, 1, "The part of the budget for the beam searches."),
                           searches_parameter(), total_memory_parameter()},
            .solve = solver(solve_auto)};
}

}  // namespace shoplab::blocking_flowshop
