#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/time.hpp"

namespace shoplab {

/// Rows matched to columns, and prices that prove how cheap that can be: no cost is below its row's price plus its
/// column's.
struct Assignment {
    std::vector<int> column_of;  ///< By row; -1 for those that the work did not reach.
    std::vector<Time> row_prices;
    std::vector<Time> column_prices;
    bool complete = false;  ///< Then it is the cheapest, and costs bound().
    std::int64_t work = 0;  ///< The costs that were looked at.

    /// No complete assignment costs less.
    Time bound() const;
};

/// Solves the linear assignment problem by shortest augmenting paths, in O(size^3) at worst. `costs` is a square matrix
/// by row, whose entries times its size must fit a Time. After `work_limit` it stops early, with a valid bound.
Assignment cheapest_assignment(std::span<const Time> costs, int size, std::int64_t work_limit = INT64_MAX);

/// Prices alone, from Bertsekas's auction with falling increments that begin at `spread`, about the range of the costs
/// that matter. Their bound is valid at any `work_limit`, and nears the best far sooner than that of the exact method.
Assignment auction_prices(std::span<const Time> costs, int size, double spread, std::int64_t work_limit);

/// The cheapest assignment after costs have risen, in O(size^2) at worst. `before` was complete, and of the costs that
/// it uses only that of `row` has changed.
Assignment reassign(std::span<const Time> costs, int size, const Assignment& before, int row);

}  // namespace shoplab
