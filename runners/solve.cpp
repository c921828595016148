#include "instance_argument.hpp"
#include "interrupt.hpp"
#include "search/threads.hpp"

namespace shoplab::cli {
namespace {

Budget read_budget(const Arguments& arguments) {
    Budget budget;
    if (arguments.has("iterations")) budget.iterations = arguments.at("iterations").as_integer(1);
    if (arguments.has("cpu-seconds")) budget.cpu_seconds = arguments.positive("cpu-seconds");
    if (arguments.has("seconds")) budget.seconds = arguments.positive("seconds");
    return budget;
}

/// The default: 5 seconds, or less if a search of a small instance has stalled. Exact methods improve seldom while
/// they work on a proof, so they get all of the time.
void set_default_budget(const Instance& instance, const Algorithm& algorithm, RunSetup& setup) {
    setup.budget.seconds = 5;
    if (algorithm.kind != Algorithm::Kind::randomized) return;
    const double size = std::max(1.0, instance.job_count() / 10.0);
    setup.patience = 0.25 * size * size * size * std::max(1.0, instance.machine_count() / 10.0);
}

int solve(const Arguments& arguments) {
    RunSetup setup{read_budget(arguments), arguments.seed(), arguments.threads()};
    const InstanceArgument subject{arguments};
    const Algorithm& algorithm =
        subject.problem->algorithm(arguments.has("algorithm") ? arguments.at("algorithm") : Node::string("auto"));
    const Settings settings{algorithm.parameters, arguments.pairs("set"), algorithm.name};
    if (algorithm.require) algorithm.require(settings);
    if (const std::string why = algorithm.refuses ? algorithm.refuses(*subject.instance) : ""; !why.empty()) {
        throw InputError{algorithm.name + " cannot solve " + subject.name + ": " + why};
    }
    if (!setup.budget.iterations && !setup.budget.is_timed()) set_default_budget(*subject.instance, algorithm, setup);
    if (algorithm.kind == Algorithm::Kind::constructive) setup.budget = {};

    setup.stop = &catch_interrupts(false);
    ScheduleOutputs outputs{arguments};
    Outcome outcome;
    with_threads(setup.threads, [&] { outcome = run_algorithm(*subject.instance, algorithm, settings, setup); });
    if (outcome.ok() || !outcome.interrupted) {
        outputs.write({*subject.problem, *subject.instance, subject.name, &algorithm, settings, setup.seed,
                       std::move(outcome), subject.reading});
    }
    return interrupt_status();
}

}  // namespace

Command solve_command() {
    return {
        "solve",
        {"INSTANCE"},
        "Solves one instance. INSTANCE is a file, FILE#3 or FILE#car1 for one of several, or ta001 to ta120. With no "
        "budget it stops after 5 seconds, or sooner once the search of a small instance has stalled; with several, at "
        "the first; and always at a proof. Ctrl-C prints the best so far.",
        InstanceArgument::flags(ScheduleOutputs::flags(
            {{"algorithm", "A", "Default: auto."},
             {"set", "K=V", "A parameter of the algorithm; see shoplab list P A. May be repeated."},
             {"iterations", "N", "A budget in starts or cycles."},
             {"cpu-seconds", "S", "A budget in CPU time, summed over the threads."},
             {"seconds", "S", "A budget in wall-clock time."},
             {"threads", "N", "Default: all that this process may use."},
             {"seed", "N", "Default: 1."}})),
        "shoplab solve ta004 --option servers=2 --option loop=true --algorithm br-neh --iterations 1000",
        solve};
}

}  // namespace shoplab::cli
