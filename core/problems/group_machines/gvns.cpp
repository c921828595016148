#include "problems/group_machines/algorithms.hpp"
#include "problems/group_machines/job_moves.hpp"

namespace shoplab::group_machines {
namespace {

Solution solve_gvns(const MillInstance& instance, const Settings& settings, Run& run) {
    const auto neighbourhoods = static_cast<int>(settings.integer("neighbourhoods"));
    Random random{run.seed()};
    JobMoves moves{instance.jobs(), run, random};

    Plan best = moves.construct(instance.useful_mills());
    run.found(best.makespan());
    moves.descend(best);
    Plan candidate = best;
    run.found(best.makespan());
    std::int64_t cycles = 0;
    for (int strength = 1; run.should_continue(cycles, best.makespan()); ++cycles) {
        candidate = best;
        for (int move = 0; move < strength; ++move) moves.shake(candidate);
        moves.descend(candidate);
        strength = candidate.cost() < best.cost() ? 1 : (strength % neighbourhoods) + 1;
        if (candidate.cost() <= best.cost()) std::swap(best, candidate);
        run.found(best.makespan());
    }
    return solution_of(instance, best.sequences(), cycles);
}

}  // namespace

Algorithm gvns_algorithm() {
    return {.name = "gvns",
            .help = "General variable neighbourhood search over single jobs, the second rival of iga.",
            .parameters = {Parameter::integer("neighbourhoods", 5, 1, 100, "The most random moves in a shake.")},
            .solve = solver(solve_gvns)};
}

}  // namespace shoplab::group_machines
