#pragma once

#include "render/figure.hpp"

namespace shoplab {

/// A critical-difference diagram. `ranks` ascend; `ties` are the first and last positions that a bar joins. The ruler
/// of `critical_difference` is left out if it is longer than the axis, which ends at `most_rank` at the latest.
Figure rank_plot(const std::vector<std::string>& labels, const std::vector<double>& ranks,
                 const std::vector<std::pair<std::size_t, std::size_t>>& ties, double critical_difference,
                 double most_rank);

}  // namespace shoplab
