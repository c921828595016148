#pragma once

#include <queue>
#include <tuple>

#include "problems/flowshop/instance.hpp"

namespace shoplab::flowshop {

/// The definition of what a sequence means, as a heap of arrival events. A machine serves in order of arrival, ties by
/// entry position. On its first visit a job joins the server whose queued work ends first, and it returns to that one.
/// A job enters once it and all before it are released. Lines, set-ups and no-wait are not for this class.
class Simulation {
public:
    explicit Simulation(const FlowShop& shop);

    Time makespan(std::span<const int> sequence) { return run(sequence, nullptr); }
    /// The operations, in order of entry and then of step.
    Schedule schedule(std::span<const int> sequence);

private:
    using Arrival = std::tuple<Time, int, int>;  ///< Time, entry position, step.

    Time run(std::span<const int> sequence, Operation* operations);

    const FlowShop& shop_;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> arrivals_;
    std::vector<std::vector<Time>> free_at_;  ///< By machine and server.
    std::vector<int> server_of_;              ///< By entry position and machine.
};

}  // namespace shoplab::flowshop
