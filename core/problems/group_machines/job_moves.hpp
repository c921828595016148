#pragma once

#include "base/random.hpp"
#include "problems/group_machines/roster.hpp"
#include "search/run.hpp"

namespace shoplab::group_machines {

/// The classical moves of parallel machine scheduling, which handle one job at a time and leave the pairs to the
/// decoder. Whenever time runs out they return early, with a whole roster.
class JobMoves {
public:
    JobMoves(const Jobs& jobs, Run& run, Random& random);

    /// Inserts the jobs from the longest down, each at its best position.
    Roster construct(int mills);

    /// Takes `count` random jobs out, and inserts each again at its best position.
    void destroy_and_rebuild(Roster& roster, int count);

    /// Each tries the bottleneck's jobs in turn, from a random one on, until one has a move after which the mills
    /// involved end before the makespan. Makes that job's best move, or returns false. An exchange is with
    /// a job of another mill.
    bool insert(Roster& roster);
    bool exchange(Roster& roster);

    /// Variable neighbourhood descent over exchange() and insert().
    void descend(Roster& roster);

    /// Moves a random job to a random position, or exchanges two.
    void shake(Roster& roster);

private:
    /// Inserts `jobs` where the makespan grows least, then the work, and then on the shortest mill.
    void rebuild(Roster& roster, std::span<const int> jobs);
    template <class Move>
    bool try_bottleneck_jobs(Roster& roster, Move move);

    const Jobs& jobs_;
    Run& run_;
    Random& random_;
    std::vector<int> pool_;  ///< All jobs, in any order.
    Line scratch_;
};

}  // namespace shoplab::group_machines
