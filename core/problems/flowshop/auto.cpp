#include "problems/flowshop/auto.hpp"

#include "problems/flowshop/beam.hpp"
#include "problems/flowshop/beam_pass.hpp"
#include "problems/flowshop/ig.hpp"
#include "search/iterated_greedy.hpp"

namespace shoplab::flowshop {
namespace {

// From configs/calibration/flowshop-auto.yaml.
constexpr GreedyRules plain_rules{
    .destruction = 1, .temperature = 0.7, .search_partial = true, .tie_break = TieBreak::idle, .steepest = true};
constexpr GreedyRules loop_rules{.destruction = 4, .temperature = 0.4};

/// Which weight suits an instance is hard to foresee, so the passes take turns.
constexpr std::array idle_weights{0.01, 0.1, 1.0};

/// The cycles of iterated greedy for each unit of beam width, which costs about as much as one. The beam earns its
/// time where the bound is tight or the tree is small enough for a proof.
std::int64_t cycles_per_width(const FlowShop& shop, Time best, Time bound) {
    return shop.job_count() <= 25 || percent_above(Cost{best}, Cost{bound}) < 3 ? 1 : 20;
}

/// Alternates ever longer spells of iterated greedy with ever wider passes of the beam, which share their best
/// sequence. Spells are counted in cycles, so only a time budget lets the clock have a say.
Solution search_and_prove(const FlowShop& shop, int searches, int widest, Run& run) {
    IteratedGreedy<PlainMoves> search{run,
                                      searches,
                                      plain_rules.absolute_temperature(shop),
                                      first_solution<PlainMoves>(shop, plain_rules, run),
                                      shop,
                                      plain_rules,
                                      run};
    Time proven = 0;
    double seconds_per_width = 0;
    std::size_t passes_left = idle_weights.size();  // Once the width can grow no more.
    for (int pass = 0, width = 1; passes_left > 0 && proven == 0; ++pass, width = std::min(2 * width, widest)) {
        search.advance(width * cycles_per_width(shop, search.best().makespan, run.lower_bound().ticks()));
        if (!search.can_continue()) break;
        if (width == widest) --passes_left;

        // A pass that time cuts short gives nothing, so the last one is narrowed to fit.
        const double seconds_before = run.seconds_left();
        if (!run.budget().iterations && width * seconds_per_width > 0.6 * seconds_before) {
            width = std::max(1, static_cast<int>(0.6 * seconds_before / seconds_per_width));
            passes_left = 0;
        }
        const BeamResult result =
            beam_pass(shop, width, search.best().makespan, idle_weights[pass % idle_weights.size()], run);
        if (run.budget().is_timed())
            seconds_per_width = std::max(0.8 * seconds_per_width, (seconds_before - run.seconds_left()) / width);
        if (result.better) search.offer(*result.better);
        if (result.exhaustive) proven = search.best().makespan;
    }
    if (proven == 0) search.advance();
    return {search.best().sequence, search.best().cost(), search.cycles(), Cost{proven}};
}

Solution solve_auto(const FlowShop& shop, const Settings& settings, Run& run) {
    const int searches = count_searches(settings, run);
    if (!shop.is_plain()) return iterated_greedy(shop, loop_rules, searches, run);
    return search_and_prove(shop, searches, widest_beam(shop, settings.integer("memory")), run);
}

}  // namespace

Algorithm auto_algorithm() {
    return {
        .name = "auto",
        .help =
            "Iterated greedy in turns with beam search, until the budget ends or the beam has a proof. With servers "
            "or loops, iterated greedy alone. An iteration is a cycle of iterated greedy.",
        .parameters = {searches_parameter(), beam_memory_parameter()},
        .solve = solver(solve_auto)};
}

}  // namespace shoplab::flowshop
