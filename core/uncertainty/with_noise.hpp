#pragma once

#include "model/problem.hpp"
#include "search/orders/insertion.hpp"
#include "uncertainty/noise.hpp"

namespace shoplab::uncertainty {

/// The problem with the options `noise`, `cv` and `statistic`, a `cv` for each machine, the algorithm `simheuristic`,
/// and an `auto` that searches on samples.
Problem with_noise(Problem problem, Operations (*operations_of)(const Instance&), sequencing::SpaceOf space_of);

/// The problem with those options, which it refuses by name.
Problem refusing_noise(Problem problem);

}  // namespace shoplab::uncertainty
