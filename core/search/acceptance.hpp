#pragma once

#include <cmath>

#include "base/random.hpp"
#include "base/time.hpp"

namespace shoplab {

/// The Metropolis rule: takes a solution that is `worse_by` longer with probability exp(-worse_by / temperature).
inline bool accept_at_temperature(Time worse_by, double temperature, Random& random) {
    if (worse_by <= 0) return true;
    return temperature > 0 && random.unit() < std::exp(-static_cast<double>(worse_by) / temperature);
}

}  // namespace shoplab
