#pragma once

#include "model/algorithm.hpp"
#include "search/lines/kernels.hpp"

namespace shoplab::sequencing {

/// The variant of iterated greedy.
struct LineGreedyRules {
    int destruction = 6;       ///< A cycle removes from 2 to this many jobs.
    double temperature = 0.4;  ///< In tenths of the mean processing time.
    bool in_strings = true;    ///< Whether they are taken as two runs of neighbours, or one by one.
};

/// Minimises the makespan of lines without releases, from the local optimum below `start`.
Solution line_greedy(const LaneTables& tables, const Lineup& start, const LineGreedyRules& rules, int searches,
                     Run& run);

}  // namespace shoplab::sequencing
