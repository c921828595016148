#pragma once

#include "plan/plan.hpp"
#include "render/figure.hpp"

namespace shoplab {

/// The survivors by step; and if the race samples, the survivors by round and each factor's values by round.
std::vector<Figure> race_figures(const Plan& plan);

}  // namespace shoplab
