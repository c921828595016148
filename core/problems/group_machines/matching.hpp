#pragma once

#include "base/random.hpp"
#include "problems/group_machines/blossom.hpp"
#include "problems/group_machines/greedy.hpp"

namespace shoplab::group_machines {

/// Finds the pairing that saves most, which is a maximum-weight matching. Up to n^2 / 2 pairs are possible, so it works
/// in rounds: match over a few of them, compare the prices with all, and add some that the prices do not cover.
/// Every round gives a pairing and a valid bound, and the last makes them equal. No clock or seed has a say.
class Matcher {
public:
    Matcher(const Jobs& jobs, const std::vector<Pair>& start);

    /// One round. False if `stop` cut it short, after which no other may follow.
    bool improve(const Stop& stop);
    bool finished() const { return saving_ == most_saving_; }

    /// Each job's partner, or nobody.
    const std::vector<int>& mates() const { return mates_; }
    Time saving() const { return saving_; }
    /// No pairing saves more.
    Time most_saving() const { return most_saving_; }
    /// They cover every pair, and prove most_saving().
    const Prices& prices() const { return prices_; }
    /// A measure of the time spent, which is the same on every machine: about one unit per nanosecond.
    std::int64_t effort() const { return effort_; }

private:
    const Jobs& jobs_;
    Random random_{1};
    std::vector<Edge> edges_;
    std::vector<int> mates_;
    Time saving_ = 0;
    Time most_saving_ = 0;
    Prices prices_;
    std::int64_t effort_ = 0;
};

/// The most that a pairing saves, or an upper bound on it if finding out would take more than a few tenths of a second.
/// Always the same value.
Time bound_saving(const Jobs& jobs);

}  // namespace shoplab::group_machines
