#pragma once

#include "model/algorithm.hpp"
#include "problems/flowshop/instance.hpp"
#include "search/orders/order_space.hpp"

namespace shoplab::flowshop {

/// The plans of a FlowShop, for the searches that take any objective.
sequencing::SpacePointer space_of(const Instance& instance);

Algorithm lr_algorithm();

}  // namespace shoplab::flowshop
