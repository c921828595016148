#pragma once

#include <string>
#include <vector>

#include "model/objective.hpp"

namespace shoplab {

struct Machine {
    std::string name;
    int units = 1;  ///< Its parallel servers, lines or mills.
};

/// No cost of an instance may be above this, in ticks.
inline constexpr std::int64_t most_cost = std::int64_t{1} << 60;

/// Each list is by job, or empty if no job has anything but the default.
struct JobDates {
    std::vector<Time> releases;
    std::vector<Time> dues;             ///< `never` for a job without one. They may be negative.
    std::vector<std::int64_t> weights;  ///< In units of 10^-weight_decimals.
    int weight_decimals = 0;

    Time release(int job) const { return releases.empty() ? 0 : releases[job]; }
    Time due(int job) const { return dues.empty() ? never : dues[job]; }
    std::int64_t weight(int job) const { return weights.empty() ? 1 : weights[job]; }
};

/// What the instances of all problems have in common.
struct Shop {
    std::vector<std::string> jobs;
    std::vector<Machine> machines;
    TimeScale scale;
    Objective objective;
    JobDates dates;

    CostScale cost_scale() const { return objective.scale(*this); }
    Cost cost_of(const Schedule& schedule) const { return objective.cost_of(*this, schedule); }
};

}  // namespace shoplab
