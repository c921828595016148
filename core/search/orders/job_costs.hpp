#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/shop.hpp"

namespace shoplab::sequencing {

/// Every objective in one form, for searches. A job that ends after its origin costs a fine, and its weight for each
/// tick of the excess up to a cap. The origin is its release, its due date or 0. The terms add up, or the greatest
/// counts.
class JobCosts {
public:
    explicit JobCosts(const Shop& shop);

    /// What an annealing follows. It is the cost itself, except that a count of late jobs also learns by how much they
    /// are late, up to a few times `mean_time`: else nearly all moves would look alike.
    JobCosts as_guide(double mean_time) const;

    int jobs() const { return static_cast<int>(origins_.size()); }
    Time origin(int job) const { return origins_[job]; }
    Time weight(int job) const { return weights_[job]; }
    Time cap() const { return cap_; }
    Time fine() const { return fine_; }
    bool is_sum() const { return is_sum_; }
    bool is_count() const { return cap_ != never; }

    Time term(int job, Time completion) const {
        const Time excess = completion - origins_[job];
        return excess > 0 ? fine_ + (weights_[job] * std::min(excess, cap_)) : 0;
    }
    Time combine(Time a, Time b) const { return is_sum_ ? a + b : std::max(a, b); }

    /// The cost of `jobs`. `completions` is by job.
    Time total(std::span<const int> jobs, std::span<const Time> completions) const;

    /// What each tick of delay to the job adds to a sum.
    Time slope(int job, Time completion) const { return !is_count() && completion > origins_[job] ? weights_[job] : 0; }
    double mean_weight() const { return mean_weight_; }

private:
    std::vector<Time> origins_;
    std::vector<Time> weights_;
    Time cap_ = never;
    Time fine_ = 0;
    bool is_sum_;
    double mean_weight_ = 0;
};

/// Whether the cost is the makespan and all jobs are there from the start, so that heads and tails give it.
inline bool is_plain_makespan(const Shop& shop) { return shop.objective.is_makespan() && shop.dates.releases.empty(); }

}  // namespace shoplab::sequencing
