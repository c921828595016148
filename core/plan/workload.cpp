#include "plan/workload.hpp"

#include <fmt/format.h>

#include <cmath>

namespace shoplab {

std::optional<double> time_limit(const Budget& budget) {
    if (!budget.is_timed()) return std::nullopt;
    return std::min(budget.cpu_seconds.value_or(INFINITY), budget.seconds.value_or(INFINITY) * budget.threads);
}

double nominal_work(const Plan& plan, const Slot& slot) {
    const Budget& budget = plan.budget(slot);
    if (is_decided_by_time(budget)) return *time_limit(budget);
    const Case& item = plan.cases[slot.in_case];
    return static_cast<double>(budget.iterations.value_or(1)) * item.jobs * item.jobs * item.machines;
}

bool is_starved(const Budget& budget, double cpu_seconds, double wall_seconds) {
    return budget.seconds && wall_seconds >= std::max(0.9 * *budget.seconds, 0.05) &&
           cpu_seconds < 0.7 * budget.threads * *budget.seconds;
}

int concurrent_runs(const Plan& plan, int threads) {
    int widest = 1;
    for (std::size_t entry = 0; entry < plan.entries.size(); ++entry) {
        const int width = plan.budget(0, entry).threads;
        if (width > threads) {
            plan.entries[entry].budget.node().at("threads").fail(
                fmt::format("each run holds {} threads, but only {} are at hand; see --threads", width, threads));
        }
        widest = std::max(widest, width);
    }
    return threads / widest;
}

}  // namespace shoplab
