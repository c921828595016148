#include "search/checked_run.hpp"

#include <fmt/core.h>

#include "base/clock.hpp"
#include "base/text.hpp"
#include "model/schedule_packing.hpp"
#include "search/pace.hpp"

namespace shoplab {

Outcome run_algorithm(const Instance& instance, const Algorithm& algorithm, const Settings& settings,
                      const RunSetup& setup) {
    Outcome outcome;
    const PaceSamples samples = pace_samples();
    Run run{setup, instance.lower_bound()};
    try {
        outcome.solution = algorithm.solve(instance, settings, run);
        run.found(outcome.solution.makespan);
    } catch (const NoSchedule& error) {
        outcome = {std::string{status::no_schedule}, error.what()};
    } catch (const std::exception& error) {
        outcome = {std::string{status::error}, error.what()};
    }
    outcome.cpu_seconds = run.cpu_seconds();
    outcome.wall_seconds = run.wall_seconds();
    sample_pace(wall_clock());
    outcome.pace = pace_since(samples);
    outcome.solution.lower_bound = std::max(outcome.solution.lower_bound, run.lower_bound());
    outcome.trace = run.trace();
    outcome.time_to_best = outcome.trace.empty() ? 0 : outcome.trace.back().cpu_seconds;
    outcome.interrupted = run.interrupted();
    return outcome;
}

Schedule check_outcome(const Instance& instance, Outcome& outcome) {
    if (!outcome.ok()) return {};
    const Solution& solution = outcome.solution;
    const TimeScale scale = instance.shop().scale;
    Schedule schedule;
    std::vector<std::string> faults;
    try {
        const bool has_schedule = outcome.form != Outcome::Form::cost;
        if (has_schedule) {
            schedule = outcome.form == Outcome::Form::encoding ? instance.decode(solution.encoding)
                                                               : unflatten_schedule(solution.encoding);
            faults = instance.check(schedule);
        }
        if (const Time makespan = has_schedule ? makespan_of(schedule) : solution.makespan;
            makespan != solution.makespan) {
            faults.push_back(fmt::format("the algorithm claims a makespan of {}, but its schedule ends at {}",
                                         scale.format(solution.makespan), scale.format(makespan)));
        } else if (makespan < solution.lower_bound) {
            faults.push_back(fmt::format("the makespan {} is below the lower bound {}", scale.format(makespan),
                                         scale.format(solution.lower_bound)));
        }
    } catch (const std::exception& error) {
        faults.emplace_back(error.what());
    }
    if (faults.empty()) return schedule;
    outcome.status = status::invalid;
    outcome.message = join_first(faults, 3);
    return {};
}

}  // namespace shoplab
