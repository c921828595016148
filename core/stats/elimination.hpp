#pragma once

#include "stats/rank_tests.hpp"

namespace shoplab::stats {

/// One test of a race, in which less is better.
struct Elimination {
    std::vector<std::size_t> order;  ///< The treatments, best first.
    std::vector<bool> worse;         ///< By treatment: significantly worse than the best.
};

/// F-Race (Birattari, Stützle, Paquete and Varrentrapp 2002): Friedman's test and, if it rejects, Conover's comparison
/// of each rank sum with the least. Of two treatments, one that never wins a block and loses some is worse, as in
/// irace; otherwise they get Wilcoxon's test. Equal rank sums are ordered by their means.
Elimination eliminate_by_ranks(const Samples& samples, double alpha);

/// A two-sided paired t test of each treatment against the one with the least mean, without a correction.
Elimination eliminate_by_t(const Samples& samples, double alpha);

}  // namespace shoplab::stats
