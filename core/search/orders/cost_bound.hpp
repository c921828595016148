#pragma once

#include <vector>

#include "search/orders/job_costs.hpp"

namespace shoplab::sequencing {

/// A lower bound under any objective. Each job ends no sooner than it would alone, and each machine in turn is taken
/// for the only one at which jobs must wait.
class CostBound {
public:
    /// A job's work on one server of a machine, which may be interrupted. It starts at `head` or later, and the job
    /// ends at least `tail` after it.
    struct Task {
        int job;
        Time head;
        Time length;
        Time tail;
    };

    /// `earliest` has the least completion of each job.
    CostBound(const Shop& shop, std::vector<Time> earliest);

    /// `tasks` has each job at most once.
    void add_machine(std::vector<Task> tasks, int servers);

    Time value() const { return value_; }

private:
    using Tasks = std::vector<Task>;

    Time alone(const Task& task) const { return costs_.term(task.job, earliest_[task.job]); }
    /// The task costs nothing if it ends by then.
    Time deadline(const Task& task) const { return costs_.origin(task.job) - task.tail; }

    Time greatest_excess(Tasks tasks, int servers) const;
    Time late_jobs(Tasks tasks, int servers) const;
    Time matched_excess(const Tasks& tasks, int servers) const;
    Time smith_excess(Tasks tasks, int servers) const;

    JobCosts costs_;
    std::vector<Time> earliest_;
    Time all_alone_ = 0;
    Time value_ = 0;
};

}  // namespace shoplab::sequencing
