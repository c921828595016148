#pragma once

#include "model/algorithm.hpp"
#include "problems/blocking_flowshop/kernels.hpp"

namespace shoplab::blocking_flowshop {

/// The variant of iterated greedy.
struct GreedyRules {
    int destruction = 6;       ///< A cycle removes from 2 to this many jobs.
    double temperature = 0.4;  ///< In tenths of the mean processing time.
    bool in_strings = true;    ///< Whether they are taken as two runs of neighbours, or one by one.
};

/// Runs iterated greedy from the local optimum below `start`.
Solution iterated_greedy(const LaneTables& tables, const Lineup& start, const GreedyRules& rules, int searches,
                         Run& run);

}  // namespace shoplab::blocking_flowshop
