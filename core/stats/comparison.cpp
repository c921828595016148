#include "stats/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "stats/distributions.hpp"

namespace shoplab::stats {
namespace {

/// Tukey's test in the additive model of treatments and blocks.
void test_means(const Samples& samples, double alpha, Comparison& comparison) {
    const auto treatments = static_cast<double>(samples.size());
    const auto blocks = static_cast<double>(comparison.blocks);
    std::vector<double> block_effects(comparison.blocks);
    for (std::size_t index = 0; index < samples.size(); ++index) {
        for (std::size_t block = 0; block < comparison.blocks; ++block)
            block_effects[block] += (samples[index][block] - comparison.rows[index].mean) / treatments;
    }

    double sum_sq = 0;
    double scale = 0;
    for (std::size_t index = 0; index < samples.size(); ++index) {
        for (std::size_t block = 0; block < comparison.blocks; ++block) {
            sum_sq += std::pow(samples[index][block] - comparison.rows[index].mean - block_effects[block], 2);
            scale += std::pow(samples[index][block], 2);
        }
    }
    const double df = (treatments - 1) * (blocks - 1);
    comparison.hsd = 1e-11 * std::sqrt(scale / (treatments * blocks));
    if (sum_sq <= 1e-22 * scale) return;
    comparison.hsd = range_critical(alpha, treatments, df) * std::sqrt(sum_sq / df / blocks);
}

}  // namespace

CompleteBlocks::CompleteBlocks(const std::vector<double>& response, const Factor& treatment, const Factor& block) {
    std::vector<std::map<int, std::pair<double, double>>> sums(
        treatment.size());  // By treatment and block: sum, count.
    for (std::size_t row = 0; row < response.size(); ++row) {
        auto& [sum, count] = sums[treatment.codes[row]][block.codes[row]];
        sum += response[row];
        ++count;
    }
    std::vector<int> by_coverage(sums.size());
    std::iota(by_coverage.begin(), by_coverage.end(), 0);
    std::ranges::stable_sort(by_coverage, std::greater{}, [&](int level) { return sums[level].size(); });
    std::vector<int> complete(block.size());
    std::iota(complete.begin(), complete.end(), 0);
    for (const int level : by_coverage) {
        std::vector<int> left = complete;
        std::erase_if(left, [&](int code) { return !sums[level].contains(code); });
        if (left.empty()) continue;
        complete = std::move(left);
        treatments.push_back(level);
    }
    std::sort(treatments.begin(), treatments.end());
    for (const int level : treatments) {
        std::vector<double>& all = gapped.emplace_back(block.size(), NAN);
        for (const auto& [code, sum] : sums[level]) all[code] = sum.first / sum.second;
        std::vector<double>& sample = samples.emplace_back();
        for (const int code : complete) sample.push_back(all[code]);
    }
}

Comparison compare_treatments(const CompleteBlocks& table, double alpha) {
    Comparison comparison{{}, table.blocks()};
    const Samples& samples = table.samples;
    std::vector<Comparison::Row>& rows = comparison.rows;
    for (std::size_t index = 0; index < samples.size(); ++index) {
        rows.push_back({table.treatments[index], std::accumulate(samples[index].begin(), samples[index].end(), 0.0) /
                                                     static_cast<double>(table.blocks())});
    }
    if (rows.size() > 1 && table.blocks() > 1) {
        const std::size_t best = std::ranges::min_element(rows, {}, &Comparison::Row::mean) - rows.begin();
        test_means(samples, alpha, comparison);
        comparison.friedman = friedman_test(samples);
        comparison.family.emplace(table.gapped, alpha);
        for (std::size_t index = 0; index < rows.size(); ++index) {
            Comparison::Row& row = rows[index];
            row.mean_rank = comparison.friedman->mean_ranks[index];
            if (index == best) continue;
            row.tied_by_tukey = row.mean - rows[best].mean <= *comparison.hsd;
            row.verdict = comparison.family->verdict(row.test.emplace(table.gapped[best], table.gapped[index]));
        }
    }
    std::ranges::stable_sort(rows, {}, &Comparison::Row::mean);
    return comparison;
}

}  // namespace shoplab::stats
