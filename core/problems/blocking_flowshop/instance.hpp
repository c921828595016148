#pragma once

#include <vector>

#include "model/instance.hpp"

namespace shoplab::blocking_flowshop {

/// Within these, a sum of makespans over the machines, or a load times the number of lines, fits in a Time.
inline constexpr int most_machines = 250;
inline constexpr int most_lines = 1'000;

/// The jobs of one line, in order.
using Sequence = std::vector<int>;

/// A sequence for each line, and their makespan.
struct Lineup {
    std::vector<Sequence> lines;
    Time makespan = never;

    Cost cost() const { return Cost{makespan}; }
    /// It must have all jobs.
    Encoding encoding() const;
};

/// When a job may move on to the next machine: once the job before has left it, or only once it is set up too. These
/// are the paper's options i and ii.
enum class Transfer { after_leave, after_setup };

/// Identical flow lines without buffers, with sequence-dependent set-ups. A machine's `units` is the number of lines.
/// The encoding lists the lines' jobs, with the number job_count() between one line and the next.
class Factory final : public Instance {
public:
    /// `times` has, job by job, a time for each machine. `setups` is empty, or has such a table for each preceding job
    /// and then for an empty line; each of those tables ends with one more row, of zeros.
    Factory(Shop shop, std::vector<Time> times, std::vector<Time> setups, Transfer transfer = Transfer::after_leave);

    int machines() const { return machines_; }
    int lines() const { return shop().machines.front().units; }
    /// More lines than jobs are of no use.
    int useful_lines() const { return std::min(lines(), job_count()); }
    /// Stands for the job before a line's first and after its last. It takes no time.
    int no_job() const { return job_count(); }
    bool has_setups() const { return table_size_ > 0; }
    /// Without set-ups the two are the same, and this is after_leave.
    Transfer transfer() const { return transfer_; }

    /// By machine.
    const Time* times(int job) const { return &times_[static_cast<std::size_t>(job) * machines_]; }
    /// By machine, the set-up plus the processing time of `job` after `previous`.
    const Time* busy(int previous, int job) const {
        return &busy_[(previous * table_size_) + (static_cast<std::size_t>(job) * machines_)];
    }
    Time setup(int previous, int job, int machine) const { return busy(previous, job)[machine] - times(job)[machine]; }
    Time work(int job) const { return work_[job]; }
    Time total_work() const { return total_work_; }
    /// No job leaves a machine more than this after its predecessor. It is the most work of a job plus the longest
    /// set-up, or under after_setup plus that of each machine.
    Time longest_delay() const { return longest_delay_; }

    Node to_node() const override;
    std::string digest() const override;
    Schedule decode(const Encoding& encoding) const override;
    /// Each job goes to the end of the line that finishes it first.
    Encoding encode_order(const std::vector<int>& order) const override;
    std::vector<std::string> check(const Schedule& schedule) const override;

private:
    Cost compute_lower_bound() const override;

    int machines_;
    Transfer transfer_ = Transfer::after_leave;
    std::vector<Time> times_;
    std::vector<Time> busy_;
    std::size_t table_size_ = 0;  ///< Without set-ups, all preceding jobs share one table.
    std::vector<Time> work_;
    Time total_work_ = 0;
    Time longest_delay_ = 0;
};

}  // namespace shoplab::blocking_flowshop
