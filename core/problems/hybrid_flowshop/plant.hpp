#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/instance.hpp"

namespace shoplab::hybrid_flowshop {

inline constexpr const char* problem_name = "hybrid-flowshop";

/// How a free machine chooses among the jobs that wait for it.
enum class Dispatch {
    priority,  ///< Highest priority, then the family that it is set up for, then as `fifo`.
    fifo,      ///< Earliest arrival, then earliest entry position.
};

struct Family {
    std::string name;
    std::vector<int> route;  ///< Machines, in rising order.
    int priority = 0;        ///< Higher goes first.
};

/// A job's times on one machine of its route.
struct Step {
    Time processing = 0;
    Time setup = 0;
};

struct Job {
    int family = 0;
    std::vector<Step> steps;  ///< One for each machine of the family's route.
};

/// The machines, product families and jobs of a hybrid flow shop. A solution is the order in which the jobs enter,
/// and the dispatching rules decide all else.
class Plant final : public Instance {
public:
    Plant(Shop shop, std::vector<int> batch_sizes, std::vector<Family> families, std::vector<Job> jobs,
          Dispatch dispatch);

    /// 1 for an ordinary machine.
    int batch_size(int machine) const { return batch_sizes_[machine]; }
    Dispatch dispatch() const { return dispatch_; }
    const std::vector<Family>& families() const { return families_; }
    int family_count() const { return static_cast<int>(families_.size()); }
    /// The jobs of a family, in file order. There may be none.
    const std::vector<int>& members(int family) const { return members_[family]; }

    int family_of(int job) const { return jobs_[job].family; }
    const std::vector<int>& route(int job) const { return families_[family_of(job)].route; }
    std::span<const Step> steps(int job) const { return jobs_[job].steps; }
    /// Whether its route begins on the first machine, which keeps to the entry order.
    bool enters_in_order(int job) const { return route(job).front() == 0; }
    int step_count(int job) const { return static_cast<int>(jobs_[job].steps.size()); }

    Node to_node() const override;
    std::vector<std::string> job_families() const override;
    Schedule decode(const Encoding& encoding) const override;
    std::vector<std::string> check(const Schedule& schedule) const override;

private:
    Cost compute_lower_bound() const override;

    std::vector<int> batch_sizes_;
    std::vector<Family> families_;
    std::vector<Job> jobs_;
    Dispatch dispatch_;
    std::vector<std::vector<int>> members_;
};

}  // namespace shoplab::hybrid_flowshop
