#include "stats/distributions.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <numbers>

namespace shoplab::stats {
namespace {

/// Where a falling tail of x >= 0 meets `level`.
template <class Tail>
double invert(const Tail& tail, double level) {
    const auto excess = [&](double x) { return std::log(std::max(tail(x), 1e-300) / level); };
    if (excess(0) <= 0) return 0;
    double low = 0;
    double high = 4;
    while (excess(high) > 0) low = std::exchange(high, 4 * high);
    std::uintmax_t most_steps = 100;
    const auto ends =
        boost::math::tools::toms748_solve(excess, low, high, boost::math::tools::eps_tolerance<double>{38}, most_steps);
    return (ends.first + ends.second) / 2;
}

/// The chance that `count` standard normal values span more than `width`, as an integral over the greatest of them.
/// The trapezoid rule converges exponentially here and below, as both integrands are smooth and vanish at the ends.
double normal_range_tail(double width, double count) {
    constexpr double step = 1.0 / 12;
    double sum = 0;
    for (int point = -100; point < (9 + std::min(width / 2, 20.0)) / step; ++point) {
        const double z = point * step;
        const double below = normal_tail(-z);
        const double some_far_below =
            -std::expm1((count - 1) * std::log1p(-std::min(normal_tail(width - z) / below, 1.0)));
        sum += std::exp((-z * z / 2) + ((count - 1) * std::log(below))) * some_far_below;
    }
    return sum * step * count * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}

}  // namespace

double normal_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

double t_tail(double t, double df) {
    const double half = f_tail(t * t, 1, df) / 2;
    return t >= 0 ? half : 1 - half;
}

double f_tail(double f, double df1, double df2) {
    if (f <= 0) return 1;
    const double scaled = df1 * f;
    if (scaled > df2) return boost::math::ibeta(df2 / 2, df1 / 2, df2 / (df2 + scaled));
    return boost::math::ibetac(df1 / 2, df2 / 2, scaled / (df2 + scaled));
}

double chi_squared_tail(double x, double df) { return x <= 1e-12 ? 1 : boost::math::gamma_q(df / 2, x / 2); }

double range_tail(double q, double means, double df) {
    if (q <= 0) return 1;
    // Averages over t, the logarithm of the estimated standard deviation.
    const double step = std::min(0.04, 0.4 / std::sqrt(2 * df));
    double sum = 0;
    double weights = 0;
    for (const int direction : {1, -1}) {
        for (int point = std::min(direction, 0);; point += direction) {
            const double t = point * step;
            const double weight = std::exp(df * (t - (std::expm1(2 * t) / 2)));
            if (weight < 1e-18) break;
            sum += weight * normal_range_tail(q * std::exp(t), means);
            weights += weight;
        }
    }
    return std::min(sum / weights, 1.0);
}

double normal_critical(double tail) { return tail > 0.5 ? -invert(normal_tail, 1 - tail) : invert(normal_tail, tail); }

double t_critical(double tail, double df) {
    return invert([&](double t) { return t_tail(t, df); }, tail);
}

double range_critical(double tail, double means, double df) {
    return invert([&](double q) { return range_tail(q, means, df); }, tail);
}

}  // namespace shoplab::stats
