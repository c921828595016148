#include "stats/pair_tests.hpp"

#include <algorithm>
#include <cmath>

#include "stats/distributions.hpp"

namespace shoplab::stats {
namespace {

std::vector<std::pair<double, double>> with_holm(std::vector<double> p_values) {
    std::ranges::sort(p_values);
    const std::vector<double> adjusted = holm(p_values);
    std::vector<std::pair<double, double>> both;
    for (std::size_t index = 0; index < p_values.size(); ++index) both.emplace_back(p_values[index], adjusted[index]);
    return both;
}

/// Wilcoxon's p if one treatment wins on every block, by the normal approximation that ties call for.
double least_wilcoxon_p(double blocks) {
    return 2 * normal_tail(((blocks * (blocks + 1) / 4) - 0.5) /
                           std::sqrt(blocks * (blocks + 1) * ((2 * blocks) + 1) / 24));
}

}  // namespace

PairTest::PairTest(const std::vector<double>& first, const std::vector<double>& second) {
    Samples both(2);
    double greatest = 0;
    for (std::size_t block = 0; block < first.size(); ++block) {
        if (std::isnan(first[block]) || std::isnan(second[block])) continue;
        difference += both[1].emplace_back(second[block]) - both[0].emplace_back(first[block]);
        greatest = std::max({greatest, std::abs(first[block]), std::abs(second[block])});
    }
    blocks = both[0].size();
    wilcoxon = wilcoxon_test(both[0], both[1]);
    const auto count = static_cast<double>(blocks);
    difference /= std::max(count, 1.0);
    if (blocks < 2 || std::abs(difference) <= 1e-12 * greatest) return;
    double squares = 0;
    for (std::size_t block = 0; block < blocks; ++block)
        squares += std::pow(both[1][block] - both[0][block] - difference, 2);
    const double error = std::sqrt(squares / (count - 1) / count);
    // Equal differences have no spread to test against. All that they show is their common sign.
    t_p = error <= 1e-12 * greatest ? std::exp2(1 - count) : 2 * t_tail(std::abs(difference) / error, count - 1);
}

PairFamily::PairFamily(const Samples& samples, double alpha)
    : pairs_{samples.size() * (samples.size() - 1) / 2}, alpha_{alpha} {
    std::vector<double> wilcoxon;
    std::vector<double> t;
    for (std::size_t first = 0; first < samples.size() && samples.size() <= most_holm_treatments; ++first) {
        for (std::size_t second = first + 1; second < samples.size(); ++second) {
            const PairTest test{samples[first], samples[second]};
            wilcoxon.push_back(test.wilcoxon.p);
            t.push_back(test.t_p);
        }
    }
    wilcoxon_ = with_holm(wilcoxon);
    t_ = with_holm(t);
    const auto blocks = static_cast<double>(samples.front().size());
    // A few blocks on which two treatments tie must not disarm it.
    by_ranks_ = static_cast<double>(pairs_) * least_wilcoxon_p(std::max(0.8 * blocks, 1.0)) <= alpha;
    for (std::size_t pair = 0; pair < t.size(); ++pair)
        by_ranks_ = by_ranks_ || (corrected(wilcoxon_, wilcoxon[pair]) <= alpha && corrected(t_, t[pair]) > alpha);
}

double PairFamily::corrected(const Corrections& known, double p) const {
    const auto found = std::ranges::lower_bound(known, p * (1 - 1e-9), {}, &std::pair<double, double>::first);
    return found != known.end() ? found->second : std::min(1.0, p * static_cast<double>(pairs_));
}

PairFamily::Verdict PairFamily::verdict(const PairTest& test) const {
    if ((by_ranks_ ? corrected_wilcoxon(test) : corrected_t(test)) > alpha_) return Verdict::tied;
    return (by_ranks_ ? test.wilcoxon.second_is_greater : test.difference > 0) ? Verdict::first_is_less
                                                                               : Verdict::second_is_less;
}

}  // namespace shoplab::stats
