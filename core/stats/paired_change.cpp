#include "stats/paired_change.hpp"

#include <algorithm>
#include <cmath>

#include "stats/distributions.hpp"

namespace shoplab::stats {

PairedChange paired_change(const std::vector<PairedDifference>& pairs, const SlopePrior& prior, double shared_error) {
    const auto count = static_cast<double>(pairs.size());
    double x = 0;
    double y = 0;
    for (const PairedDifference& pair : pairs) {
        x += pair.disturbance;
        y += pair.response;
    }
    x /= count;
    y /= count;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (const PairedDifference& pair : pairs) {
        xx += (pair.disturbance - x) * (pair.disturbance - x);
        xy += (pair.disturbance - x) * (pair.response - y);
        yy += (pair.response - y) * (pair.response - y);
    }
    const auto residual_sum = [&](double slope) { return std::max(yy - (2 * slope * xy) + (slope * slope * xx), 0.0); };

    const bool fits_slope = count > 2 && xx > 1e-12;
    const double df = count - (fits_slope ? 2 : 1);
    double slope = prior.mean;
    double slope_variance = prior.deviation * prior.deviation;
    if (fits_slope) {
        const double noise = residual_sum(xy / xx) / df;
        const double prior_weight = noise / slope_variance;
        slope = (xy + (prior_weight * prior.mean)) / (xx + prior_weight);
        slope_variance = noise / (xx + prior_weight);
    }
    PairedChange result{y, y - (slope * x), 0, df};
    if (df < 1) return result;

    // The disturbance is measured with error and acts not quite linearly, which no number of pairs makes up for.
    const double model_error = 0.15 * std::max(std::abs(slope), std::abs(prior.mean));
    slope_variance += model_error * model_error;
    result.standard_error =
        std::sqrt((residual_sum(slope) / df / count) + (x * x * slope_variance) + (shared_error * shared_error));
    if (result.standard_error > 0) {
        result.p = 2 * t_tail(std::abs(result.change) / result.standard_error, df);
    } else {
        result.p = result.change == 0 ? 1 : 0;
    }
    return result;
}

}  // namespace shoplab::stats
