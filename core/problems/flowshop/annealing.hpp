#pragma once

#include <cmath>
#include <memory>

#include "problems/flowshop/chain.hpp"
#include "search/effort.hpp"

namespace shoplab::flowshop {

/// Simulated annealing of the makespan on the stage evaluator. Several searches go on from the best of them every so
/// often. All its work is booked to `effort`.
class Annealing {
public:
    Annealing(const FlowShop& shop, const StagePlan& plan, int searches, Effort& effort, Run& run);

    const Scored& best() const { return best_; }

    /// Cools once from the best sequence, over all of `effort`. After two such calls in a row without a gain, it makes
    /// many short tries instead. The shop needs two jobs or more.
    void spend(double effort);

private:
    bool can_continue() const { return effort_.should_continue(best_.cost()); }
    Sequence shaken();
    void cool(const Sequence& sequence, double ends_weight, double effort);
    void run_epoch(double effort, double temperature);
    void follow_leader(double ends_weight);

    Effort& effort_;
    Run& run_;
    Tariff tariff_;
    Random random_;
    double sweep_work_;
    double unit_;  ///< Of temperature.
    double ends_weight_;
    int failures_ = 0;
    double try_length_ = INFINITY;
    Scored best_;
    std::vector<std::unique_ptr<Chain>> chains_;
};

}  // namespace shoplab::flowshop
