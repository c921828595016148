#pragma once

#include <optional>

#include "problems/flowshop/instance.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// What a pass of beam search found.
struct BeamResult {
    std::optional<Scored> better;  ///< A sequence below the incumbent.
    bool finished = false;         ///< False if time ran out.
    bool exhaustive = false;       ///< No node was cut for lack of width, so nothing shorter exists.
    int depth = 0;                 ///< The jobs that it placed before no node was left.
    int full_levels = 0;           ///< Those that had as many nodes as the width allows.
    double work = 0;               ///< In the sense of Effort.
};

/// One pass of the bidirectional beam search of Libralesso, Focke, Secardin and Jost (2022) on a permutation flow shop.
/// A node is a prefix and a suffix. Each level keeps the `width` nodes with the least bound + weight * W, where W sums
/// the idle share of each machine in both, and the weight is `idle_weight` mean processing times. The paper's rank,
/// which lets W do little more than break ties, is the limit of a small weight. Under a weight above 2, all nodes take
/// the two sides in turn. The result does not depend on the threads.
BeamResult beam_pass(const FlowShop& shop, int width, Time incumbent, double idle_weight, Run& run);

/// The work of a pass whose levels are all full.
double beam_work(const FlowShop& shop, int width);

/// The memory of a pass, for each unit of its width.
std::int64_t beam_bytes_per_width(const FlowShop& shop);

}  // namespace shoplab::flowshop
