#pragma once

#include <cmath>

#include "problems/flowshop/instance.hpp"
#include "search/assignment.hpp"

namespace shoplab::flowshop {

/// By city, the one that follows it.
using Successors = std::vector<int>;

/// The makespan of one no-wait line without releases, as an asymmetric travelling salesman problem. The cities are the
/// jobs and, last, the line's start and end. A distance is the least time between two jobs' ends.
class Cities {
public:
    /// Whether the shop is such a line, with times small enough for the assignment problem.
    static bool suit(const FlowShop& shop);

    explicit Cities(const FlowShop& shop);

    int size() const { return size_; }
    Time distance(int from, int to) const { return distances_[(from * size_) + to]; }
    /// By row. That from a city to itself is barred().
    const std::vector<Time>& distances() const { return distances_; }
    /// Longer than any tour.
    Time barred() const { return barred_; }

    /// Gives each city a successor, though not in one tour. A large shop gets only prices, with a slightly
    /// weaker bound, in at most about `seconds`.
    Assignment relaxation(double seconds = INFINITY) const;

    Time length(const Successors& tour) const;
    Scored sequence_of(const Successors& tour) const;

private:
    int size_;
    Time barred_;
    std::vector<Time> distances_;
};

}  // namespace shoplab::flowshop
