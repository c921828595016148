#include "search/checked_run.hpp"

#include <fmt/format.h>

#include "base/clock.hpp"
#include "base/text.hpp"
#include "model/schedule_packing.hpp"
#include "search/pace.hpp"

namespace shoplab {

Outcome failure_from_exception() try { throw; } catch (const NoSchedule& error) {
    return {std::string{status::no_schedule}, error.what()};
} catch (const std::exception& error) {
    return {std::string{status::error}, error.what()};
} catch (...) {
    return {std::string{status::error}, "it threw something that is no std::exception"};
}

Outcome run_algorithm(const Instance& instance, const Algorithm& algorithm, const Settings& settings,
                      const RunSetup& setup) {
    Outcome outcome;
    const PaceSamples samples = pace_samples();
    Run run{setup, instance.lower_bound(), &instance};
    try {
        outcome.solution = algorithm.solve(instance, settings, run);
        run.found(outcome.solution.cost);
    } catch (...) {
        outcome = failure_from_exception();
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
    if (!outcome.ok() || outcome.has_own_cost) return {};
    const Solution& solution = outcome.solution;
    const Shop& shop = instance.shop();
    const CostScale scale = shop.cost_scale();
    Schedule schedule;
    std::vector<std::string> faults;
    try {
        const bool has_schedule = outcome.form != Outcome::Form::cost;
        if (has_schedule) {
            schedule = outcome.form == Outcome::Form::encoding ? instance.decode(solution.encoding)
                                                               : unflatten_schedule(solution.encoding);
            faults = instance.check(schedule);
        }
        // A bare cost can only stand for the makespan too if that is the objective.
        outcome.makespan = has_schedule                   ? makespan_of(schedule)
                           : shop.objective.is_makespan() ? solution.cost.ticks()
                                                          : 0;
        if (const Cost cost = has_schedule ? shop.cost_of(schedule) : solution.cost; cost != solution.cost) {
            faults.push_back(fmt::format("the algorithm claims a {} of {}, but that of its schedule is {}",
                                         shop.objective.noun(), scale.format(solution.cost), scale.format(cost)));
        } else if (cost < solution.lower_bound) {
            faults.push_back(fmt::format("the {} {} is below the lower bound {}", shop.objective.noun(),
                                         scale.format(cost), scale.format(solution.lower_bound)));
        }
    } catch (const std::exception& error) {
        faults.emplace_back(error.what());
    }
    if (faults.empty()) return schedule;
    outcome.status = status::invalid;
    outcome.message = join_first(faults, 3);
    return {};
}

void measure_outcome(const Instance& instance, Outcome& outcome) {
    const Uncertainty* uncertainty = instance.uncertainty();
    if (uncertainty == nullptr || !outcome.ok() || outcome.form != Outcome::Form::encoding) return;
    outcome.measurement = std::make_shared<const Measurement>(uncertainty->measure(outcome.solution.encoding));
    if (!uncertainty->varies()) return;
    outcome.solution.cost = outcome.measurement->cost;
    outcome.solution.lower_bound = Cost{-never};
    // What a search saw on its way flatters it, so the trace keeps none of that.
    outcome.trace = {{outcome.time_to_best, outcome.solution.cost}};
}

}  // namespace shoplab
