#include "search/orders/job_costs.hpp"

namespace shoplab::sequencing {

JobCosts::JobCosts(const Shop& shop) : is_sum_{shop.objective.is_sum()} {
    const Objective& objective = shop.objective;
    const bool flows = objective.term() == Objective::Term::flow_time;
    for (int job = 0; job < std::ssize(shop.jobs); ++job) {
        origins_.push_back(objective.needs_due_dates() ? shop.dates.due(job) : flows ? shop.dates.release(job) : 0);
        weights_.push_back(objective.is_weighted() ? shop.dates.weight(job) : 1);
        mean_weight_ += static_cast<double>(weights_.back()) / static_cast<double>(shop.jobs.size());
    }
    if (objective.term() == Objective::Term::is_tardy) cap_ = 1;
}

JobCosts JobCosts::as_guide(double mean_time) const {
    JobCosts guide = *this;
    if (!is_count()) return guide;
    const Time most_unit = most_cost / 16 / jobs();
    const auto unit = static_cast<Time>(std::clamp(mean_time, 1.0, static_cast<double>(most_unit)));
    guide.cap_ = 4 * unit;
    guide.fine_ = 2 * unit;
    return guide;
}

Time JobCosts::total(std::span<const int> jobs, std::span<const Time> completions) const {
    Time cost = 0;
    for (const int job : jobs) cost = combine(cost, term(job, completions[job]));
    return cost;
}

}  // namespace shoplab::sequencing
