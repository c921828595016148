#pragma once

#include "problems/hybrid_flowshop/evaluator.hpp"
#include "search/orders/order_space.hpp"

namespace shoplab::hybrid_flowshop {

/// When the jobs of a fixed entry order end, also under other processing times. It does not allocate.
class Completions {
public:
    explicit Completions(const Plant& plant);

    /// By job, until the next call. `times` has the steps of each job's route, job after job, in ticks of which
    /// `factor` make one of the plant's. Set-ups and releases stay as they are, and the result is in the finer ticks,
    /// in which no job may end after most_work. Jobs may be missing from the order.
    std::span<const Time> of(std::span<const int> order, std::span<const Time> times, Time factor);
    std::span<const Time> of(std::span<const int> order);

    /// The plant's own, in that layout.
    const std::vector<Time>& own_times() const { return own_times_; }

private:
    std::span<const Time> evaluate(std::span<const int> order);

    Evaluator evaluator_;
    bool has_own_times_ = true;
    std::vector<Time> own_times_;
    std::vector<Time> completions_;
};

/// The mean time for which a job holds a machine; a batch's time is shared among its places.
double mean_step(const Plant& plant);

/// The entry orders of a Plant, for the searches that take any objective.
sequencing::SpacePointer space_of(const Instance& instance);

}  // namespace shoplab::hybrid_flowshop
