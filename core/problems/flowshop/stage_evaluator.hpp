#pragma once

#include <algorithm>
#include <array>

#include "problems/flowshop/stage_plan.hpp"
#include "search/lanes.hpp"

namespace shoplab::flowshop {

/// The job at `from` goes to `to`. Either the job there takes its place, or those between close up.
struct Move {
    int from = 0;
    int to = 0;
    bool swap = false;

    template <class Iterator>
    void apply(Iterator first) const {
        if (swap) {
            std::iter_swap(first + from, first + to);
        } else if (from < to) {
            std::rotate(first + from, first + from + 1, first + to + 1);
        } else {
            std::rotate(first + to, first + from, first + from + 1);
        }
    }
};

/// How a sequence ends.
struct Ending {
    Time makespan = 0;
    Time server_ends = 0;  ///< The sum, over the servers of all machines, of when each has done its last job.

    bool operator==(const Ending&) const = default;
};

/// Gives what Simulation gives, for a block of moves at once: stage by stage, with a move in each vector lane.
///
/// A machine needs no sorting. Its servers' jobs are kept in order of their ends, a new job takes the place of the
/// first, and so they leave in order of time. The jobs before all moves are *settled*: they are run once, and all that
/// remains of them is what the servers hold.
class StageEvaluator {
public:
    static constexpr int block = 16;
    using Moves = std::array<Move, block>;
    using Endings = std::array<Ending, block>;

    StageEvaluator(const FlowShop& shop, StagePlan plan);

    /// Takes a sequence of all jobs, with none settled.
    void assign(const Sequence& sequence);
    const Sequence& sequence() const { return sequence_; }

    /// Settles the first `count` jobs. It takes time for the newly settled ones, or for all if `count` is lower than
    /// before.
    void settle(int count);
    /// No move may touch a settled job.
    Endings evaluate(const Moves& moves);
    void apply(const Move& move);

    /// What the kernel reads.
    struct Query {
        const StagePlan& plan;
        int jobs;
        std::ptrdiff_t row;
        /// By step and position, as keys. A step's row has a spare entry at either end.
        const std::int32_t* narrow_times;
        const std::int64_t* wide_times;
        const std::int64_t* held;              ///< By stage of the pipeline and server, in order.
        const int* taken;                      ///< By stage of the pipeline: the settled jobs that have reached it.
        std::span<const std::int64_t> passed;  ///< The settled jobs that have left the pipeline.
        const Moves& moves;
        Endings& endings;
        LaneScratch& scratch;
    };

private:
    void unsettle();
    void settle_next();

    const FlowShop& shop_;
    StagePlan plan_;
    std::ptrdiff_t row_;
    Sequence sequence_;
    std::vector<std::int32_t> narrow_times_;
    std::vector<std::int64_t> wide_times_;
    int settled_ = 0;
    std::vector<std::int64_t> held_;
    std::vector<int> taken_;
    std::vector<std::int64_t> passed_;
    LaneScratch scratch_;
};

/// The vector kernel.
void run_stages(const StageEvaluator::Query& query);

}  // namespace shoplab::flowshop
