#pragma once

#include "model/algorithm.hpp"
#include "search/lines/line_space.hpp"

namespace shoplab::sequencing {

/// LR(x) of Liu and Reeves (2001). Their index, which aims at flow time, orders the jobs on one line of `machines` from
/// each of the x best first jobs. Of these orders it returns the cheapest in `space`.
Solution liu_reeves(const LineShop& machines, const OrderSpace& space, const Settings& settings, Run& run);

/// The declaration of `lr`, but for its `solve`.
Algorithm liu_reeves_algorithm();

}  // namespace shoplab::sequencing
