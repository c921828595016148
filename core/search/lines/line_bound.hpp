#pragma once

#include "search/lines/line_shop.hpp"

namespace shoplab::sequencing {

/// A lower bound on the makespan, which takes no account of releases. `by_lines_used` is empty, or has other bounds for
/// 1 to useful_lines() lines in use.
Time makespan_bound(const LineShop& shop, std::vector<Time> by_lines_used = {});

/// A lower bound on the cost under the objective of `dated`.
Time cost_bound(const LineShop& shop, const Shop& dated);

}  // namespace shoplab::sequencing
