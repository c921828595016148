#pragma once

#include <optional>
#include <vector>

namespace shoplab::stats {

/// How a response and a disturbance of it differ between the two members of a pair.
struct PairedDifference {
    double response = 0;
    double disturbance = 0;
};

/// What is known beforehand of the response's slope on the disturbance. Many pairs overrule it.
struct SlopePrior {
    double mean = 0;
    double deviation = 1;
};

/// The mean difference that is left at no disturbance.
struct PairedChange {
    double raw = 0;  ///< The plain mean.
    double change = 0;
    double standard_error = 0;
    double df = 0;
    std::optional<double> p;  ///< Two-sided. One pair gives none.
};

/// An analysis of covariance, whose slope is drawn towards the prior. `shared_error` is the deviation of what shifts
/// all pairs alike and is not measured. Without that and any disturbance, this is the paired t test. Needs a pair.
PairedChange paired_change(const std::vector<PairedDifference>& pairs, const SlopePrior& prior,
                           double shared_error = 0);

}  // namespace shoplab::stats
