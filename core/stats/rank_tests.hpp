#pragma once

#include <optional>
#include <vector>

namespace shoplab::stats {

/// A value for each treatment and block.
using Samples = std::vector<std::vector<double>>;

struct Friedman {
    double statistic = 0;  ///< Corrected for ties.
    int df = 0;
    double p = 1;
    std::vector<double> mean_ranks;  ///< By treatment; 1 is the least value.
};

Friedman friedman_test(const Samples& samples);

struct Wilcoxon {
    double statistic = 0;  ///< The rank sum of the positive differences.
    double p = 1;          ///< Two-sided.
    bool second_is_greater = false;
};

/// The signed-rank test of `second` minus `first`, with R's conventions: exact below 50 pairs without ties or zeros,
/// and else normal with a continuity correction.
Wilcoxon wilcoxon_test(const std::vector<double>& first, const std::vector<double>& second);

/// Holm's step-down correction.
std::vector<double> holm(const std::vector<double>& p_values);

}  // namespace shoplab::stats
