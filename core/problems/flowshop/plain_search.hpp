#pragma once

#include "model/algorithm.hpp"
#include "problems/flowshop/instance.hpp"
#include "search/beam_memory.hpp"

namespace shoplab::flowshop {

/// `auto` for the makespan of a permutation flow shop. It works in rounds of growing length. In each, the profile beam
/// builds a sequence, the bound beam tries for a better one or a proof, and the rest goes to improving the best by
/// windows and iterated greedy. Each part's share follows its results in the rounds before.
Solution search_plain(const FlowShop& shop, int searches, BeamMemory& memory, Run& run);

}  // namespace shoplab::flowshop
