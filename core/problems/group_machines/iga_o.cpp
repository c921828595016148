#include "problems/group_machines/algorithms.hpp"
#include "problems/group_machines/job_moves.hpp"
#include "search/acceptance.hpp"

namespace shoplab::group_machines {
namespace {

Solution solve_iga_o(const MillInstance& instance, const Settings& settings, Run& run) {
    const int jobs = instance.job_count();
    // With fewer than four jobs out, a small instance could not change two pairs at once.
    const int taken = std::max(4, static_cast<int>(std::lround(settings.real("destruction") * jobs)));
    const double restore = settings.real("restore");
    const double temperature = settings.real("temperature") * static_cast<double>(instance.total_length()) / jobs;
    Random random{run.seed()};
    JobMoves moves{instance.jobs(), run, random};

    Roster current = moves.construct(instance.useful_mills());
    run.found(current.cost());
    moves.descend(current);
    Roster best = current;
    Roster candidate = current;
    run.found(best.cost());
    std::int64_t cycles = 0;
    for (std::int64_t stale = 0; run.should_continue(cycles, best.cost()); ++cycles) {
        candidate = current;
        moves.destroy_and_rebuild(candidate, taken);
        moves.descend(candidate);
        run.audit(candidate.cost(), [&] { return instance.encode(candidate.sequences()); });
        if (accept_at_temperature(candidate.makespan() - current.makespan(), temperature, random)) current = candidate;
        if (candidate.score() < best.score()) {
            best = candidate;
            run.found(best.cost());
            stale = 0;
        } else if (static_cast<double>(++stale) > restore * static_cast<double>(cycles)) {
            current = best;
            stale = 0;
        }
    }
    return solution_of(instance, best.sequences(), cycles);
}

}  // namespace

Algorithm iga_o_algorithm() {
    return {.name = "iga-o",
            .help = "A classical iterated greedy algorithm over single jobs, the first rival of iga.",
            .parameters = {Parameter::real("destruction", 0.15, 0, 1,
                                           "The share of the jobs that a cycle takes out, four at least; epsilon."),
                           Parameter::real("restore", 0.1, 0, 1,
                                           "Go back to the best solution once this share of the cycles so far has "
                                           "passed without a better one; lambda."),
                           Parameter::real("temperature", 0.01, 0, 1000, "As a multiple of a job's mean length.")},
            .solve = solver(solve_iga_o)};
}

}  // namespace shoplab::group_machines
