#pragma once

#include <functional>
#include <queue>

#include "problems/group_machines/job.hpp"

namespace shoplab::group_machines {

/// Asked often during a long computation, which ends early once it returns true.
using Stop = std::function<bool()>;

struct Pair {
    int leader = 0;
    int follower = 0;

    bool operator==(const Pair&) const = default;
};

/// Takes the pair with the largest saving again and again. Ties go to the lowest follower, then to the lowest leader,
/// as in the paper's example. A `stop` leaves the remaining jobs single.
std::vector<Pair> greedy_pairs(const Jobs& jobs, const Stop& stop);

/// List scheduling: hands out the mill that is free first, the lowest of several.
class FreeMills {
public:
    explicit FreeMills(int mills) {
        for (int mill = 0; mill < mills; ++mill) queue_.emplace(0, mill);
    }

    /// That mill, which is then busy for `length` more.
    int book(Time length) {
        const auto [free_at, mill] = queue_.top();
        queue_.pop();
        queue_.emplace(free_at + length, mill);
        return mill;
    }

private:
    std::priority_queue<std::pair<Time, int>, std::vector<std::pair<Time, int>>, std::greater<>> queue_;
};

/// The construction of the paper's section 4.2: the greedy pairs, then the single jobs from the longest down, each to
/// the mill that is free first.
Sequences greedy_sequences(const Jobs& jobs, int mills, const Stop& stop);

/// The jobs from the longest down; equal ones by number.
std::vector<int> by_decreasing_length(const Jobs& jobs);

}  // namespace shoplab::group_machines
