#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace shoplab::flowshop {

/// Jobs in the order in which they enter. While a heuristic builds it, some are missing.
using Sequence = std::vector<int>;

/// All jobs follow one route, which may come back to a machine. A machine may have several servers.
/// The encoding is a Sequence.
class FlowShop final : public Instance {
public:
    /// `times` has, job by job, a time for each step of `route`.
    FlowShop(Shop shop, std::vector<int> route, std::vector<Time> times);

    const std::vector<int>& route() const { return route_; }
    int steps() const { return static_cast<int>(route_.size()); }
    int servers(int machine) const { return shop().machines[machine].units; }
    /// The steps of the route that are on `machine`.
    const std::vector<int>& visits(int machine) const { return visits_[machine]; }

    const std::vector<Time>& times() const { return times_; }
    const Time* times_of(int job) const { return &times_[static_cast<std::size_t>(job) * route_.size()]; }
    Time time(int job, int step) const { return times_of(job)[step]; }
    Time work(int job) const { return work_[job]; }
    Time total_work() const { return total_work_; }

    /// True for the permutation flow shop: single servers, each visited once.
    bool is_plain() const { return plain_; }
    /// No sequence has a greater makespan.
    Time longest_makespan() const { return longest_makespan_; }

    Node to_node() const override;
    Schedule decode(const Encoding& encoding) const override;
    std::vector<std::string> check(const Schedule& schedule) const override;

private:
    Cost compute_lower_bound() const override;

    std::vector<int> route_;
    std::vector<Time> times_;
    std::vector<std::vector<int>> visits_;
    std::vector<Time> work_;
    Time total_work_ = 0;
    bool plain_ = true;
    Time longest_makespan_ = 0;
};

/// The jobs by number.
Sequence all_jobs(const FlowShop& shop);

/// A sequence with its makespan.
struct Scored {
    Sequence sequence;
    Time makespan = never;

    Cost cost() const { return Cost{makespan}; }
    const Encoding& encoding() const { return sequence; }
};

}  // namespace shoplab::flowshop
