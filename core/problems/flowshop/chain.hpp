#pragma once

#include "base/random.hpp"
#include "problems/flowshop/stage_evaluator.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// One search of annealing. It sweeps the sequence from the front, so that the jobs before its moves stay settled.
class Chain {
public:
    Chain(const FlowShop& shop, const StagePlan& plan, Random random);

    /// The work of one block of moves at each position, in the sense of Effort.
    static double sweep_work(const FlowShop& shop, const StagePlan& plan);

    const Scored& best() const { return best_; }
    const Sequence& sequence() const { return evaluator_.sequence(); }
    double energy() const { return energy_; }

    /// Most moves leave the makespan as it is or make it jump, and when the other servers finish tells which lead
    /// further. So the energy is a mean of the makespan and, with `ends_weight`, of the servers' mean end.
    void go_on_from(const Sequence& sequence, double ends_weight);

    /// Does at least `work`, unless it meets the bound or time runs out. Returns what it did.
    double advance(double work, double temperature, Run& run);

private:
    double energy_of(const Ending& ending) const;
    int next_position();
    Move draw_move(int first);
    void try_block(int first, double temperature);

    StageEvaluator evaluator_;
    Random random_;
    int jobs_;
    int servers_;
    double work_per_job_;
    double ends_weight_ = 0;
    double position_ = 0;
    double energy_ = 0;
    Scored best_;
};

}  // namespace shoplab::flowshop
