#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "search/orders/lineup.hpp"

namespace shoplab::sequencing {

inline constexpr int most_lines = 1'000;
/// Within this, a sum of makespans over the machines fits in a Time.
inline constexpr int most_blocking_machines = 250;

/// When a job may move on from a machine.
enum class Transfer {
    after_leave,  ///< Once the job before has left the next one: option i of Ribas and Companys (2021).
    after_setup,  ///< Once that is set up for it too: their option ii.
    buffered,     ///< At once.
};

/// Identical flow lines, each with one job order on all its machines, and with sequence-dependent set-ups that may come
/// before the job does.
class LineShop {
public:
    /// `times` has, job by job, a time for each machine. `setups` is empty, or has such a table for each preceding job
    /// and then for an empty line; each of those tables ends with one more row, of zeros. A set-up may be negative, but
    /// not by more than its job's time. `releases` is empty or by job.
    LineShop(int machines, int lines, std::vector<Time> times, std::vector<Time> setups, Transfer transfer,
             std::vector<Time> releases);

    int jobs() const { return jobs_; }
    int machines() const { return machines_; }
    int lines() const { return lines_; }
    /// More lines than jobs are of no use.
    int useful_lines() const { return std::min(lines_, jobs_); }
    /// Stands for the job before a line's first and after its last. It takes no time.
    int no_job() const { return jobs_; }
    bool has_setups() const { return table_size_ > 0; }
    /// Without set-ups, after_setup is after_leave.
    Transfer transfer() const { return transfer_; }

    /// By machine.
    const Time* times(int job) const { return &times_[static_cast<std::size_t>(job) * machines_]; }
    /// By machine, the set-up plus the processing time of `job` after `previous`.
    const Time* busy(int previous, int job) const {
        return &busy_[(previous * table_size_) + (static_cast<std::size_t>(job) * machines_)];
    }
    Time setup(int previous, int job, int machine) const { return busy(previous, job)[machine] - times(job)[machine]; }
    Time release(int job) const { return releases_[job]; }
    Time work(int job) const { return work_[job]; }
    Time total_work() const { return total_work_; }
    double mean_time() const { return static_cast<double>(total_work_) / jobs_ / machines_; }

    /// But for its release, no job leaves a machine more than this after its predecessor. It is the most work of a job
    /// plus the longest set-up, or under after_setup plus that of each machine.
    Time longest_delay() const { return longest_delay_; }

    /// By job and machine, the least busy() after another job.
    std::vector<Time> least_busy() const;

    /// For digests, so these may never change.
    std::string hash_of_times() const;
    std::string hash_of_busy() const;

private:
    int jobs_;
    int machines_;
    int lines_;
    Transfer transfer_;
    std::vector<Time> times_;
    std::vector<Time> busy_;
    std::size_t table_size_ = 0;  ///< Without set-ups, all preceding jobs share one table.
    std::vector<Time> releases_;
    std::vector<Time> work_;
    Time total_work_ = 0;
    Time longest_delay_ = 0;
};

}  // namespace shoplab::sequencing
