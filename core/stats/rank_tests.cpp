#include "stats/rank_tests.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stats/distributions.hpp"

namespace shoplab::stats {
namespace {

/// Values this close, relative to the greatest, differ only by rounding: 0.3 - 0.1 ties with 0.5 - 0.3.
double tolerance_of(const std::vector<double>& values) {
    double greatest = 0;
    for (const double value : values) greatest = std::max(greatest, std::abs(value));
    return 1e-12 * greatest;
}

std::vector<std::size_t> ascending(const std::vector<double>& values) {
    std::vector<std::size_t> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
    return order;
}

/// Ranks from 1, with the mean rank for ties. Adds t³ - t to `ties` for each group of t.
std::vector<double> rank(const std::vector<double>& values, double tolerance, double& ties) {
    const std::vector<std::size_t> order = ascending(values);
    std::vector<double> ranks(values.size());
    for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
        while (last < order.size() && values[order[last]] - values[order[first]] <= tolerance) ++last;
        for (std::size_t index = first; index < last; ++index)
            ranks[order[index]] = static_cast<double>(first + last + 1) / 2;
        const auto size = static_cast<double>(last - first);
        ties += (size * size * size) - size;
    }
    return ranks;
}

/// The chance that a random subset of 1 to `count` sums to at most `most`.
double signed_rank_chance(int count, int most) {
    std::vector<double> ways(most + 1);
    ways[0] = 1;
    for (int item = 1; item <= count; ++item) {
        for (int sum = most; sum >= item; --sum) ways[sum] += ways[sum - item];
    }
    return std::ldexp(std::accumulate(ways.begin(), ways.end(), 0.0), -count);
}

}  // namespace

Friedman friedman_test(const Samples& samples) {
    const auto treatments = static_cast<double>(samples.size());
    const auto blocks = static_cast<double>(samples.front().size());
    Friedman result{0, static_cast<int>(samples.size()) - 1, 1, std::vector<double>(samples.size())};
    double ties = 0;
    std::vector<double> values(samples.size());
    for (std::size_t block = 0; block < samples.front().size(); ++block) {
        for (std::size_t treatment = 0; treatment < samples.size(); ++treatment)
            values[treatment] = samples[treatment][block];
        const std::vector<double> ranks = rank(values, tolerance_of(values), ties);
        for (std::size_t treatment = 0; treatment < samples.size(); ++treatment)
            result.mean_ranks[treatment] += ranks[treatment];
    }
    double spread = 0;
    for (double& sum : result.mean_ranks) {
        spread += std::pow(sum - (blocks * (treatments + 1) / 2), 2);
        sum /= blocks;
    }
    if (spread == 0) return result;
    result.statistic = 12 * spread / ((blocks * treatments * (treatments + 1)) - (ties / (treatments - 1)));
    result.p = chi_squared_tail(result.statistic, result.df);
    return result;
}

Wilcoxon wilcoxon_test(const std::vector<double>& first, const std::vector<double>& second) {
    const double tolerance = std::max(tolerance_of(first), tolerance_of(second));
    std::vector<double> sizes;
    std::vector<bool> positive;
    for (std::size_t index = 0; index < first.size(); ++index) {
        const double difference = second[index] - first[index];
        if (std::abs(difference) <= tolerance) continue;
        sizes.push_back(std::abs(difference));
        positive.push_back(difference > 0);
    }
    if (sizes.empty()) return {};

    Wilcoxon result;
    double ties = 0;
    const std::vector<double> ranks = rank(sizes, tolerance, ties);
    for (std::size_t index = 0; index < ranks.size(); ++index) result.statistic += positive[index] ? ranks[index] : 0;
    const auto count = static_cast<double>(sizes.size());
    const double mean = count * (count + 1) / 4;
    result.second_is_greater = result.statistic > mean;
    const double distance = std::abs(result.statistic - mean);
    if (count < 50 && ties == 0 && sizes.size() == first.size()) {
        result.p = 2 * signed_rank_chance(static_cast<int>(count), static_cast<int>(mean - distance));
    } else {
        result.p = 2 * normal_tail(std::max(distance - 0.5, 0.0) /
                                   std::sqrt((count * (count + 1) * ((2 * count) + 1) / 24) - (ties / 48)));
    }
    result.p = std::min(result.p, 1.0);
    return result;
}

std::vector<double> holm(const std::vector<double>& p_values) {
    std::vector<double> adjusted(p_values.size());
    auto left = static_cast<double>(p_values.size());
    double greatest = 0;
    for (const std::size_t index : ascending(p_values))
        adjusted[index] = greatest = std::clamp(left-- * p_values[index], greatest, 1.0);
    return adjusted;
}

}  // namespace shoplab::stats
