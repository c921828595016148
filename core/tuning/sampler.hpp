#pragma once

#include <set>

#include "base/random.hpp"
#include "plan/campaign.hpp"
#include "tuning/surrogate.hpp"

namespace shoplab {

/// Draws configurations from a spec's lists and ranges or from a parameter file, and never one twice. The scheme is
/// that of iterated racing (López-Ibáñez, Dubois-Lacoste, Pérez Cáceres, Birattari and Stützle 2016).
class Sampler {
public:
    /// The campaign's configurations are the combinations of the lists; the sampler keeps its own copy.
    Sampler(const Campaign& campaign, std::uint64_t seed);

    /// The most parameters that vary in one algorithm.
    int dimensions() const;

    /// At most `count`, spread evenly over the algorithms, the lists and each range.
    std::vector<Configuration> draw_evenly(std::size_t count);
    /// At most `count` near the `parents`, and most near the first. `reach` is the standard deviation as a share of a
    /// range, and the weight of another level of a list against the parent's. Each is the most promising of a few
    /// draws.
    std::vector<Configuration> draw_near(const std::vector<Configuration>& parents, std::size_t count, double reach,
                                         const Surrogate& surrogate);

    Coordinates coordinates_of(const Configuration& configuration) const;

private:
    const Configuration& pattern_near(const Configuration& parent, double reach);
    double share_near(double share, double reach);
    /// `shares` say where in each of the entry's ranges.
    Configuration filled_in(const Configuration& pattern, const std::vector<double>& shares) const;
    /// The same for an entry with a parameter file, or else one like it that is not forbidden.
    Configuration in_space(std::size_t entry, std::vector<double> shares);
    std::vector<double> shares_near(const ParameterSpace& space, const Configuration& parent, double reach);
    Configuration draw_one_near(const Configuration& parent, double reach);

    const Campaign& campaign_;
    std::vector<std::vector<Configuration>> patterns_;  ///< By entry.
    std::set<std::string> seen_;
    Random random_;
};

}  // namespace shoplab
