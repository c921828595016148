#include "stats/residual_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "stats/distributions.hpp"

namespace shoplab::stats {
namespace {

constexpr double strict_level = 0.01;

struct Spread {
    double ratio = 1;
    double p = 1;  ///< Of Levene's test.
};

Spread compare_spreads(const std::vector<double>& residuals, const Factor& factor) {
    struct Sums {
        double count = 0;
        double sizes = 0;
        double squares = 0;
    };
    std::vector<Sums> levels(factor.size());
    Sums all;
    for (std::size_t row = 0; row < residuals.size(); ++row) {
        if (factor.codes[row] == Factor::absent) continue;
        for (Sums* sums : {&levels[factor.codes[row]], &all})
            *sums = {sums->count + 1, sums->sizes + std::abs(residuals[row]),
                     sums->squares + std::pow(residuals[row], 2)};
    }
    const auto groups = static_cast<double>(levels.size());
    if (groups < 2 || all.count <= groups || all.squares == 0) return {};
    double between = 0;
    double least = INFINITY;
    double most = 0;
    for (const Sums& sums : levels) {
        between += sums.count * std::pow((sums.sizes / sums.count) - (all.sizes / all.count), 2);
        least = std::min(least, sums.squares / sums.count);
        most = std::max(most, sums.squares / sums.count);
    }
    const double within = std::max(all.squares - (all.sizes * all.sizes / all.count) - between, 1e-12 * all.squares);
    return {std::sqrt(most / std::max(least, 1e-6 * most)),
            f_tail(between / (groups - 1) / (within / (all.count - groups)), groups - 1, all.count - groups)};
}

}  // namespace

ResidualCheck check_residuals(const std::vector<double>& residuals, const std::vector<const Factor*>& factors) {
    const auto count = static_cast<double>(residuals.size());
    double variance = 0;
    for (const double residual : residuals) variance += residual * residual / count;
    ResidualCheck check{0, -3};
    for (const double residual : residuals) {
        const double z = residual / std::sqrt(variance);
        check.skewness += z * z * z / count;
        check.excess_kurtosis += z * z * z * z / count;
    }
    const double jarque_bera = count * ((std::pow(check.skewness, 2) / 6) + (std::pow(check.excess_kurtosis, 2) / 24));
    check.normal = (std::abs(check.skewness) <= 1 && check.excess_kurtosis <= 3) ||
                   chi_squared_tail(jarque_bera, 2) > strict_level;

    for (const Factor* factor : factors) {
        const Spread spread = compare_spreads(residuals, *factor);
        const bool even = spread.ratio <= 3 || spread.p > strict_level;
        if (std::pair{!even, spread.ratio} <= std::pair{!check.even, check.spread_ratio}) continue;
        check.even = even;
        check.spread_ratio = spread.ratio;
        check.spread_factor = factor->name;
    }
    return check;
}

std::string ResidualCheck::verdict(bool has_rank_tests) const {
    std::string text =
        fmt::format("The residuals {} (skewness {:.2f}, excess kurtosis {:.2f})",
                    normal ? "show no serious departure from a normal distribution" : "are far from normal", skewness,
                    excess_kurtosis);
    text += even
                ? ", and their spread is even enough. "
                : fmt::format(", and their spread differs {} between levels of {}. ",
                              spread_ratio >= 999 ? "a thousandfold or more" : fmt::format("{:.1f}-fold", spread_ratio),
                              spread_factor);
    if (passed()) return text + "The F tests and intervals can be trusted.";
    return text +
           (has_rank_tests
                ? "Take the F tests and intervals as rough, and trust the rank tests instead where they disagree."
                : "Take the F tests and intervals as rough. Rank tests would be safer, but they need blocks that have "
                  "every configuration.");
}

}  // namespace shoplab::stats
