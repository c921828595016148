#pragma once

#include "model/algorithm.hpp"
#include "search/effort.hpp"
#include "search/orders/order_space.hpp"

namespace shoplab::sequencing {

/// `auto` under any objective: the best of some sorted lists and of NEH, all plans if they are few, and then simulated
/// annealing in rounds. Several searches go on from the best of them every so often. An iteration is a sweep of moves.
class OrderSearch {
public:
    /// Finds the start.
    OrderSearch(const OrderSpace& space, int searches, Run& run);

    const Lineup& best() const { return best_; }
    Effort& effort() { return effort_; }
    bool can_continue() const { return !exhaustion_.is_complete && effort_.should_continue(best_.cost()); }

    /// Keeps `plan` if it is the best so far.
    void offer(const Lineup& plan);

    /// Cools once from the best plan, over all of `effort`. A `warmth` below 1 starts cooler, and keeps more of it.
    void cool(double effort, double warmth = 1);

    /// The same in one cooling, or in several if one would be slower than pays. Where the effort allows many cycles of
    /// iterated greedy, they get half of it: they leave valleys that a cooling falls back into.
    void anneal(double effort, double warmth = 1);

    /// Anneals to the end of the budget.
    Solution finish();

private:
    using Chains = std::vector<std::unique_ptr<Chain>>;

    void iterate_greedily(double effort);
    void run_epoch(const Chains& chains, Tariff& tariff, double effort, double heat);
    void follow_leader();

    const OrderSpace& space_;
    Run& run_;
    Effort effort_;
    Tariff tariff_;
    Tariff greedy_tariff_{effort_};
    Lineup best_;
    Exhaustion exhaustion_;
    Chains chains_;
    Chains greedy_chains_;
};

}  // namespace shoplab::sequencing
