#include "engine/solve_run.hpp"

namespace shoplab {

const Instance& SharedInstance::get() {
    const std::lock_guard lock{mutex_};
    if (!instance_) instance_ = campaign_.load(in_case_);
    return *instance_;
}

Outcome solve_run(const Campaign& campaign, const Slot& slot, SharedInstance& instance, int threads,
                  const std::atomic<bool>& stop) try {
    const Plan& plan = campaign.plan;
    const RunSetup setup{plan.budget(slot), static_cast<std::uint64_t>(plan.run_seed(slot)), threads, &stop};
    const Configuration& configuration = plan.configurations[slot.configuration];
    const Method& method = campaign.method(slot.configuration);
    Outcome outcome;
    if (method.program) {
        const Recipe& recipe = campaign.recipes[slot.in_case];
        const Subject subject{*campaign.problem, instance.get(), recipe.origin, recipe.options,
                              plan.cases[slot.in_case].instance};
        outcome = method.program->run({subject, slot.configuration + 1, slot.in_case + 1, configuration.levels, setup,
                                       campaign.passes_users_files});
    } else {
        outcome = run_algorithm(instance.get(), *method.algorithm, configuration.settings, setup);
    }
    if (outcome.interrupted) return outcome;
    check_outcome(instance.get(), outcome);
    measure_outcome(instance.get(), outcome);
    return outcome;
} catch (...) {
    // An exception that reached oneTBB would cancel the other runs.
    return failure_from_exception();
}

}  // namespace shoplab
