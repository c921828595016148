#pragma once

#include "model/algorithm.hpp"
#include "model/problem.hpp"
#include "problems/group_machines/job.hpp"

namespace shoplab::group_machines {

inline constexpr int most_jobs = 20'000;
inline constexpr int most_mills = 10'000;

/// Identical mills on which two jobs may be rolled as a pair.
///
/// The encoding is the paper's: a permutation of 0 to n + m - 2, in which the numbers from n on separate the mills.
/// Each mill is decoded as Rolling says. No makespan is lost: list a mill's pairs first and its single jobs last, and
/// decoding keeps the pairs and can only shorten the rest.
class MillInstance final : public Instance {
public:
    MillInstance(std::vector<std::string> names, Jobs jobs, int mills, TimeScale scale = {});

    const Jobs& jobs() const { return jobs_; }
    int machine_count() const override { return shop().machines.front().units; }
    /// No schedule needs more mills than there are jobs.
    int useful_mills() const { return std::min(machine_count(), job_count()); }
    /// The sum of the jobs' lengths.
    Time total_length() const { return total_length_; }
    /// The greatest common divisor of the times, and so of the makespans without needless idle time. At least 1.
    Time grain() const { return grain_; }

    /// A makespan that no schedule beats if no pairing saves more than `most_saving`.
    Time bound_from_saving(Time most_saving) const;

    /// Mills beyond the last sequence stay empty.
    Encoding encode(const Sequences& sequences) const;
    /// A sequence for every mill. Throws std::invalid_argument if `encoding` is no permutation.
    Sequences sequences(const Encoding& encoding) const;
    Time makespan(const Sequences& sequences) const;

    Node to_node() const override;
    Schedule decode(const Encoding& encoding) const override;
    /// Each job in turn goes to the mill on which it ends first, the lowest of several.
    Encoding encode_order(const std::vector<int>& order) const override;
    std::vector<std::string> check(const Schedule& schedule) const override;

private:
    Cost compute_lower_bound() const override;

    Jobs jobs_;
    Time total_length_ = 0;
    Time longest_ = 0;
    Time grain_ = 0;
};

InstancePointer read_instance(const Node& document);

}  // namespace shoplab::group_machines
