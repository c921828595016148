#include "uncertainty/multipliers.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <map>
#include <mutex>
#include <numbers>

namespace shoplab::uncertainty {
namespace {

/// What the draws in the highest `share` of the probability add to the mean.
double mean_of_top(Distribution distribution, double cv, double share) {
    using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    if (share <= 0 || share >= 1 || cv == 0) return share;
    if (distribution == Distribution::uniform) return share * (1 + (std::numbers::sqrt3 * cv * (1 - share)));
    // So narrow a gamma distribution is a lognormal one to all the digits of the table, and slow to invert.
    if (distribution == Distribution::lognormal || cv < 0.003) {
        const double sigma = std::sqrt(std::log1p(cv * cv));
        return std::erfc(boost::math::erfc_inv(2 * share, Policy{}) - (sigma / std::numbers::sqrt2)) / 2;
    }
    const double shape = 1 / (cv * cv);
    return boost::math::gamma_q(shape + 1, boost::math::gamma_q_inv(shape, share, Policy{}), Policy{});
}

}  // namespace

Multipliers::Multipliers(Distribution distribution, double cv) {
    double share = 1;
    double above = 1;
    while (share > 0) {
        const double width = values_.size() + 1 < parts ? 1.0 / parts : 1.0 / parts / tail_parts;
        share -= width;
        const double rest = mean_of_top(distribution, cv, share);
        values_.push_back(static_cast<float>(std::max(above - rest, 0.0) / width));
        above = rest;
    }
}

std::shared_ptr<const Multipliers> Multipliers::of(Distribution distribution, double cv) {
    static std::mutex mutex;
    static std::map<std::pair<Distribution, double>, std::shared_ptr<const Multipliers>> tables;
    const std::lock_guard lock{mutex};
    std::shared_ptr<const Multipliers>& table = tables[{distribution, cv}];
    if (!table) table = std::make_shared<const Multipliers>(distribution, cv);
    return table;
}

}  // namespace shoplab::uncertainty
