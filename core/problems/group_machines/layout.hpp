#pragma once

#include "base/random.hpp"
#include "problems/group_machines/greedy.hpp"

namespace shoplab::group_machines {

/// The time that two jobs take together in their better order. Either may be nobody.
inline Time joint_length(const Jobs& jobs, int one, int other) {
    if (one == nobody) return other == nobody ? 0 : jobs[other].length();
    if (other == nobody) return jobs[one].length();
    return jobs[one].length() + jobs[other].length() - best_saving(jobs[one], jobs[other]);
}

/// A solution without the order on the mills, which has no effect once the pairs are fixed.
struct Layout {
    std::vector<int> mates;   ///< Each job's partner, or nobody.
    std::vector<int> mills;   ///< Each job's mill.
    std::vector<Time> loads;  ///< Each mill's length.

    Layout(int job_count, int mill_count) : mates(job_count, nobody), mills(job_count), loads(mill_count) {}

    Time makespan() const { return std::ranges::max(loads); }
    /// Adds a pair, or a single job if `other` is nobody. Neither may have been placed before.
    void place(const Jobs& jobs, int job, int other, int mill);
    /// Pairs first, so that they decode to no more than makespan().
    Sequences sequences(const Jobs& jobs) const;
};

/// Deals out the pairs and single jobs of `mates` from the longest down, each to the mill that is free first.
Layout longest_first(const Jobs& jobs, const std::vector<int>& mates, int mills);

/// Keeps the pairs, and shares them out anew between the bottleneck and one other mill at a time, by solving a
/// subset-sum problem. Ends once that fails with many mills in a row, or the makespan is down to `goal`.
void balance(const Jobs& jobs, Layout& layout, Time goal, Random& random, const Stop& stop);

}  // namespace shoplab::group_machines
