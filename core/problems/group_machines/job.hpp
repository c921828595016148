#pragma once

#include <algorithm>
#include <vector>

#include "base/time.hpp"

namespace shoplab::group_machines {

/// A slab: two passes on one mill, with an exact wait between them.
struct Job {
    Time first = 0;
    Time wait = 0;
    Time second = 0;

    Time length() const { return first + wait + second; }
};
using Jobs = std::vector<Job>;

/// In place of a job.
inline constexpr int nobody = -1;

/// The time saved by nesting `follower` behind `leader`; 0 if it does not fit. Jobs pair only if they save time.
inline Time saving(const Job& leader, const Job& follower) {
    // A product and not a branch: whether two jobs fit is a toss-up, which no processor predicts.
    const Time fits =
        static_cast<Time>(leader.wait >= follower.first) & static_cast<Time>(leader.second <= follower.wait);
    return fits * std::min(leader.wait + leader.second, follower.first + follower.wait);
}

/// The saving of two jobs in the better of their two orders.
inline Time best_saving(const Job& one, const Job& other) { return std::max(saving(one, other), saving(other, one)); }

/// A mill under the greedy rule of the paper's Theorem 1: a job nests behind the one before it whenever that is still
/// single and the two save time.
struct Rolling {
    Time length = 0;
    int open = nobody;  ///< The last job, if it is single.

    void add(const Job* jobs, int job) {
        const Time saved = open == nobody ? 0 : saving(jobs[open], jobs[job]);
        length += jobs[job].length() - saved;
        open = saved > 0 ? nobody : job;
    }
};

/// The order of the jobs on each mill.
using Sequences = std::vector<std::vector<int>>;

}  // namespace shoplab::group_machines
