#include "problems/group_machines/algorithms.hpp"
#include "problems/group_machines/job_moves.hpp"

namespace shoplab::group_machines {
namespace {

Solution solve_gvns(const MillInstance& instance, const Settings& settings, Run& run) {
    const auto neighbourhoods = static_cast<int>(settings.integer("neighbourhoods"));
    Random random{run.seed()};
    JobMoves moves{instance.jobs(), run, random};

    Roster best = moves.construct(instance.useful_mills());
    run.found(best.cost());
    moves.descend(best);
    Roster candidate = best;
    run.found(best.cost());
    std::int64_t cycles = 0;
    for (int strength = 1; run.should_continue(cycles, best.cost()); ++cycles) {
        candidate = best;
        for (int move = 0; move < strength; ++move) moves.shake(candidate);
        moves.descend(candidate);
        run.audit(candidate.cost(), [&] { return instance.encode(candidate.sequences()); });
        strength = candidate.score() < best.score() ? 1 : (strength % neighbourhoods) + 1;
        if (candidate.score() <= best.score()) std::swap(best, candidate);
        run.found(best.cost());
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
