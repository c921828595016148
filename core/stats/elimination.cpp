#include "stats/elimination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stats/distributions.hpp"

namespace shoplab::stats {
namespace {

double average(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// With nobody worse yet.
Elimination ordered_by(const std::vector<double>& keys, const Samples& samples) {
    std::vector<std::pair<double, double>> both;
    for (std::size_t index = 0; index < samples.size(); ++index)
        both.emplace_back(keys[index], average(samples[index]));
    Elimination result{std::vector<std::size_t>(samples.size()), std::vector<bool>(samples.size())};
    std::iota(result.order.begin(), result.order.end(), 0);
    std::ranges::stable_sort(result.order, {}, [&](std::size_t index) { return both[index]; });
    return result;
}

}  // namespace

Elimination eliminate_by_ranks(const Samples& samples, double alpha) {
    const Friedman friedman = friedman_test(samples);
    Elimination result = ordered_by(friedman.mean_ranks, samples);
    const std::size_t best = result.order.front();
    const auto treatments = static_cast<double>(samples.size());
    const auto blocks = static_cast<double>(samples.front().size());
    if (treatments == 2) {
        // Wilcoxon's test cannot reject on five blocks, and needs more still with ties.
        if (samples[best] != samples[1 - best] &&
            std::ranges::equal(samples[best], samples[1 - best], std::less_equal{})) {
            result.worse[1 - best] = true;
            return result;
        }
        const Wilcoxon wilcoxon = wilcoxon_test(samples[best], samples[1 - best]);
        if (wilcoxon.p >= alpha) return result;
        if (!wilcoxon.second_is_greater) std::ranges::reverse(result.order);
        result.worse[result.order.back()] = true;
    }
    if (treatments <= 2 || blocks < 2 || friedman.p >= alpha) return result;

    double spread = 0;  // Of the rank sums about their mean.
    for (const double rank : friedman.mean_ranks) spread += std::pow(blocks * (rank - ((treatments + 1) / 2)), 2);
    const double residual = spread * std::max((blocks * (treatments - 1) / friedman.statistic) - 1, 0.0);
    const double df = (blocks - 1) * (treatments - 1);
    const double least_difference = t_critical(alpha / 2, df) * std::sqrt(2 * residual / df);
    for (std::size_t index = 0; index < samples.size(); ++index)
        result.worse[index] = blocks * (friedman.mean_ranks[index] - friedman.mean_ranks[best]) > least_difference;
    return result;
}

Elimination eliminate_by_t(const Samples& samples, double alpha) {
    Elimination result = ordered_by(std::vector<double>(samples.size()), samples);
    const std::vector<double>& best = samples[result.order.front()];
    const auto blocks = static_cast<double>(best.size());
    if (blocks < 2) return result;
    const double critical = t_critical(alpha / 2, blocks - 1);
    for (std::size_t index = 0; index < samples.size(); ++index) {
        const double mean = average(samples[index]) - average(best);
        double squares = 0;
        for (std::size_t block = 0; block < best.size(); ++block)
            squares += std::pow(samples[index][block] - best[block] - mean, 2);
        result.worse[index] = mean > critical * std::sqrt(squares / (blocks - 1) / blocks);
    }
    return result;
}

}  // namespace shoplab::stats
