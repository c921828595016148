#pragma once

#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// A makespan that no feasible schedule beats, whatever its dispatching. It is the most, over the machines, of a head,
/// the load with the least set-ups or the shortest batches, and a tail. Heads count the wait for each batch machine's
/// first batch to fill, and tails the time that its last batch needs to drain.
Time cost_bound(const Plant& plant);

}  // namespace shoplab::hybrid_flowshop
