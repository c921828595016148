#pragma once

#include <functional>

#include "search/orders/order_space.hpp"

namespace shoplab::sequencing {

/// A shop in which an entry order must be simulated as a whole, as later jobs can hold up earlier ones.
struct Simulated {
    /// By job, the completions of some or all jobs that enter in this order. They last until the next call.
    using Simulate = std::function<std::span<const Time>(std::span<const int> order)>;

    std::function<Simulate()> make_simulate;  ///< For one thread.
    std::vector<Time> work;                   ///< By job.
    double mean_time = 0;
    double simulation_work = 0;  ///< For all jobs.
    /// Optional: a random change that suits the problem. Half of an annealing's moves are then of this kind.
    std::function<void(Sequence&, Random&)> move;
};

SpacePointer simulated_space(const Shop& shop, Simulated simulated);

}  // namespace shoplab::sequencing
