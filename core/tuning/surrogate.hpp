#pragma once

#include <map>
#include <string>
#include <vector>

namespace shoplab {

/// Where a configuration lies in its algorithm's space.
struct Coordinates {
    std::size_t entry = 0;
    std::vector<double> shares;       ///< Of each range, from 0 to 1; NaN where the parameter does not apply.
    std::vector<std::string> levels;  ///< Of each list.
};

/// Estimates a configuration's quality from its own runs and those of similar ones: a Gaussian process, beside an
/// effect for each block. A few runs cannot order close configurations, but all runs together show which levels are
/// good.
class Surrogate {
public:
    /// The costs of one configuration, by block.
    using Runs = std::map<int, double>;

    /// Both are by configuration.
    Surrogate(const std::vector<Coordinates>& coordinates, const std::vector<Runs>& runs);

    /// Less is better. Only differences have a meaning.
    double estimate(const Coordinates& at) const;
    /// The standard deviation of that estimate. It is greatest far from all runs.
    double doubt(const Coordinates& at) const;

private:
    std::vector<Coordinates> points_;
    std::vector<double> weights_;
    std::vector<std::vector<double>> lower_;  ///< The factor of their covariances.
    double signal_ = 0;                       ///< The variance between configurations.
};

}  // namespace shoplab
