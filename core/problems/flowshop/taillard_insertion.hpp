#pragma once

#include "problems/flowshop/instance.hpp"
#include "problems/flowshop/placement.hpp"

namespace shoplab::flowshop {

/// Taillard's (1990) acceleration for the permutation flow shop: heads and tails give the makespans of all positions of
/// one job in O(nm). Scalar code.
class TaillardInsertion {
public:
    explicit TaillardInsertion(const FlowShop& shop, TieBreak tie_break = TieBreak::first);

    /// The best place for `job`, which is not in `sequence`.
    Placement best_position(std::span<const int> sequence, int job);
    Time makespan(std::span<const int> sequence);

private:
    const FlowShop& shop_;
    TieBreak tie_break_;
    std::vector<Time> heads_;  ///< When the jobs before the position leave each machine.
    std::vector<Time> tails_;  ///< By position and machine: from the start of that operation to the end.
};

}  // namespace shoplab::flowshop
