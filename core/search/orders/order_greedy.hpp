#pragma once

#include "model/algorithm.hpp"
#include "search/orders/order_space.hpp"

namespace shoplab::sequencing {

struct OrderGreedyRules {
    int destruction = 4;
    double temperature = 0.4;  ///< In tenths of the mean processing time; for a sum, of the delay of a few jobs by it.
    bool search_partial = false;
};

/// The iterated greedy of Ruiz and Stützle (2007, 2008), under any objective. Where the costliest of several lines
/// decides, it is the two-stage one of Ruiz, Pan and Naderi (2019).
Solution order_greedy(const OrderSpace& space, const OrderGreedyRules& rules, int searches, Run& run);

/// Its cycles as a chain, which keeps its own temperature whatever the heat.
std::unique_ptr<Chain> greedy_chain(const OrderSpace& space, const OrderGreedyRules& rules, Random random, Run& run);

/// About the work of a cycle, which inserts each job a few times into whole lines.
inline double greedy_cycle_work(const OrderSpace& space) { return 5 * space.insertion_work(); }

}  // namespace shoplab::sequencing
