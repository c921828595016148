#pragma once

#include <string>
#include <vector>

#include "stats/design.hpp"

namespace shoplab::stats {

/// Whether residuals look as the F test and the intervals assume. With thousands of runs every formal test of that
/// rejects, so a departure must be large as well as significant to count.
struct ResidualCheck {
    double skewness = 0;
    double excess_kurtosis = 0;
    double spread_ratio = 1;    ///< The greatest ratio of standard deviations between two levels of a factor.
    std::string spread_factor;  ///< That factor.
    bool normal = true;
    bool even = true;

    bool passed() const { return normal && even; }
    /// What was found and which tests to trust, in plain words.
    std::string verdict(bool has_rank_tests) const;
};

/// The residuals may not all be 0.
ResidualCheck check_residuals(const std::vector<double>& residuals, const std::vector<const Factor*>& factors);

}  // namespace shoplab::stats
