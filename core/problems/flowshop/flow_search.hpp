#pragma once

#include "problems/flowshop/instance.hpp"
#include "search/beam_memory.hpp"
#include "search/orders/order_search.hpp"

namespace shoplab::flowshop {

/// Spends a part of the search's effort on beam searches for the flow time of a permutation flow shop, weighted or not.
/// Narrow passes tune the rank to the instance, and wide ones follow unless a short annealing has done better.
void search_flow_time(const FlowShop& shop, const sequencing::OrderSpace& space, sequencing::OrderSearch& search,
                      BeamMemory& memory, Run& run);

}  // namespace shoplab::flowshop
