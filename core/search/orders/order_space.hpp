#pragma once

#include <memory>
#include <span>

#include "base/random.hpp"
#include "search/orders/job_costs.hpp"
#include "search/orders/lineup.hpp"
#include "search/run.hpp"

namespace shoplab::sequencing {

// What a problem gives to the searches of this folder. Each call takes at least the work of scheduling a line, so that
// it is virtual costs nothing. Work is an estimate of nanoseconds, as in Effort.

/// The cost of a line's jobs, for one thread.
class OrderCosts {
public:
    virtual ~OrderCosts() = default;

    virtual Time cost(std::span<const int> line) = 0;

    /// The best place for `job`, which is not in `line`. Of equal places it is the last under an objective with due
    /// dates, where many cost nothing, and else the first. If time runs out, it is the best of those nearest the end.
    virtual Insertion best_insertion(std::span<const int> line, int job) = 0;
};

/// One search of an annealing.
class Chain {
public:
    virtual ~Chain() = default;

    virtual void go_on_from(const Lineup& plan) = 0;

    /// Makes moves until it has done `work`, time is out or the bound is met, and returns the work done. The
    /// temperature is `heat` times what it costs to delay the jobs by a mean processing time.
    virtual double advance(double work, double heat) = 0;

    /// Where it stands. The value is that of the guide, which may not be the cost.
    virtual Lineup current() = 0;

    /// The cheapest plan that it has met.
    const Lineup& best() const { return best_; }

protected:
    Lineup best_;
};

/// What came of trying all plans.
struct Exhaustion {
    bool is_complete = false;
    bool is_proof = false;  ///< Also no schedule that the checker accepts is cheaper.
    double work = 0;
};

/// The plans of an instance. Threads share it.
class OrderSpace {
public:
    virtual ~OrderSpace() = default;

    const Shop& shop() const { return shop_; }
    const JobCosts& costs() const { return costs_; }
    int jobs() const { return costs_.jobs(); }
    int lines() const { return lines_; }
    /// A job's total processing time.
    Time work(int job) const { return work_[job]; }
    /// For how long a job holds up a machine, on average.
    double mean_time() const { return mean_time_; }

    virtual std::unique_ptr<OrderCosts> evaluator(Run& run) const = 0;
    virtual std::unique_ptr<Chain> chain(Random random, Run& run) const = 0;

    /// The plan in which the jobs enter in `order`, each on the line that finishes it first.
    virtual Lineup in_order(const Sequence& order) const = 0;

    /// Tries all plans if they are few, for at most about `work`, and leaves the cheapest in `best`.
    virtual Exhaustion exhaust(Lineup& best, double work, Run& run) const = 0;

    /// Of a chain's moves at every position, and of inserting all jobs one by one.
    virtual double sweep_work() const = 0;
    virtual double insertion_work() const = 0;

protected:
    OrderSpace(const Shop& shop, int lines, std::vector<Time> work, double mean_time)
        : shop_{shop}, costs_{shop}, lines_{lines}, work_{std::move(work)}, mean_time_{mean_time} {}

private:
    const Shop& shop_;
    JobCosts costs_;
    int lines_;
    std::vector<Time> work_;
    double mean_time_;
};

using SpacePointer = std::unique_ptr<const OrderSpace>;

}  // namespace shoplab::sequencing
