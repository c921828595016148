#pragma once

#include "render/table.hpp"
#include "stats/analysis.hpp"

namespace shoplab {

/// The pairs of each factor's levels.
Table contrast_table(const stats::Analysis& analysis);

/// `names` has the treatments' names, and `offset` is added to their means.
Table comparison_table(const stats::Comparison& comparison, const std::vector<std::string>& names,
                       const std::string& response, double offset);

/// Which treatments cannot be told from the best, in a sentence. `block` is a noun such as "instance".
std::string describe_ties(const stats::Comparison& comparison, const std::vector<std::string>& names,
                          const std::string& block, double alpha);

}  // namespace shoplab
