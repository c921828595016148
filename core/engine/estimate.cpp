#include "engine/estimate.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "search/checked_run.hpp"

namespace shoplab {
namespace {

using Trial = TimeModel::Trial;

/// Trials on the smallest, the middle and the largest case.
std::vector<Trial> try_out(const Campaign& campaign, std::size_t configuration) {
    constexpr double trial_seconds = 0.03;
    const Plan& plan = campaign.plan;
    std::vector<std::size_t> cases(plan.cases.size());
    std::iota(cases.begin(), cases.end(), 0);
    std::ranges::stable_sort(cases, {},
                             [&](std::size_t in_case) { return nominal_work(plan, {in_case, configuration}); });

    std::vector<Trial> trials;
    for (const std::size_t in_case : {cases.front(), cases[cases.size() / 2], cases.back()}) {
        const Slot slot{in_case, configuration};
        const std::optional<std::int64_t> iterations = plan.budget(slot).iterations;
        const Outcome outcome =
            run_algorithm(*campaign.load(in_case), campaign.algorithm(configuration),
                          plan.configurations[configuration].settings, {{iterations, trial_seconds}});
        double factor = 1;
        if (iterations && outcome.cpu_seconds >= trial_seconds) {
            factor = static_cast<double>(*iterations) /
                     static_cast<double>(std::max<std::int64_t>(outcome.solution.iterations, 1));
        }
        trials.push_back({nominal_work(plan, slot), outcome.cpu_seconds * factor});
    }
    return trials;
}

double extrapolate(const std::vector<Trial>& trials, double work) {
    const Trial& nearest = *std::ranges::min_element(
        trials, {}, [&](const Trial& trial) { return std::abs(std::log(trial.work / work)); });
    return nearest.cpu_seconds * work / nearest.work;
}

}  // namespace

double TimeModel::cpu_seconds(const Slot& slot, double caution) {
    return search_seconds(slot, caution) + (caution * campaign_.plan.cases[slot.in_case].measuring_seconds);
}

double TimeModel::search_seconds(const Slot& slot, double caution) {
    const Plan& plan = campaign_.plan;
    const double limit = time_limit(plan.budget(slot)).value_or(INFINITY);
    if (is_decided_by_time(plan.budget(slot))) return limit;
    // A user's program is not tried out.
    if (const auto& program = campaign_.method(slot.configuration).program)
        return std::min(limit, program->timeout_of(plan.budget(slot)));
    std::vector<Trial>& own = trials_[plan.configurations[slot.configuration].entry];
    if (own.empty()) own = try_out(campaign_, slot.configuration);
    return std::min(limit, caution * extrapolate(own, nominal_work(plan, slot)));
}

Estimate estimate_time(const Campaign& campaign, const Backlog& backlog, int threads) {
    const Plan& plan = campaign.plan;
    Estimate estimate;
    TimeModel times{campaign};
    double slot_seconds = 0;
    double longest = 0;
    for (std::size_t index = 0; index < plan.size(); ++index) {
        if (backlog.done[index]) continue;
        const Slot slot = plan.slot(index);
        const Budget& budget = plan.budget(slot);
        const double seconds = times.cpu_seconds(slot);
        const bool external = plan.entry_of(slot.configuration).is_external();
        estimate.runs_by_trial += is_decided_by_time(budget) || external ? 0 : 1;
        estimate.runs_by_timeout += external && !budget.is_timed() ? 1 : 0;
        estimate.cpu_seconds += seconds;
        estimate.measuring_seconds += plan.cases[slot.in_case].measuring_seconds;
        slot_seconds += seconds / budget.threads;
        if (budget.seconds) longest = std::max(longest, seconds / budget.threads);
    }
    estimate.wall_seconds = std::max(longest, slot_seconds / concurrent_runs(plan, threads));
    return estimate;
}

}  // namespace shoplab
