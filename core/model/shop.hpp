#pragma once

#include <string>
#include <vector>

#include "model/objective.hpp"

namespace shoplab {

struct Machine {
    std::string name;
    int units = 1;  ///< Its parallel servers, lines or mills.
};

/// What the instances of all problems have in common.
struct Shop {
    std::vector<std::string> jobs;
    std::vector<Machine> machines;
    TimeScale scale;
    Objective objective;

    CostScale cost_scale() const { return objective.scale(*this); }
    Cost cost_of(const Schedule& schedule) const { return objective.cost_of(*this, schedule); }
};

}  // namespace shoplab
