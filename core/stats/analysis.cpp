#include "stats/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace shoplab::stats {
namespace {

/// A factor is conditional if another decides where it applies. Otherwise its absence is one more level.
void settle_conditions(Design& design, std::vector<std::string>& notes) {
    for (Factor& factor : design.factors) {
        factor.sort_numbers();
        if (!factor.is_conditional()) continue;
        Factor applies = factor;
        for (int& code : applies.codes) code = std::min(code, 0);
        const auto parent = std::ranges::find_if(design.factors, [&](const Factor& other) {
            // One that is absent in just the same rows is a sibling.
            const auto alike = [](int a, int b) { return (a == Factor::absent) == (b == Factor::absent); };
            return other.determines(applies) && !std::ranges::equal(other.codes, applies.codes, alike);
        });
        if (parent != design.factors.end() && factor.size() > 0) {
            notes.push_back(fmt::format(
                "{} applies only at some levels of {}. It is tested there, and {} is tested at the mean over {}.",
                factor.name, parent->name, parent->name, factor.name));
            continue;
        }
        notes.push_back(fmt::format("{} has no value in some rows; they form the level (none).", factor.name));
        std::ranges::replace(factor.codes, Factor::absent, factor.size());
        factor.levels.emplace_back("(none)");
    }
}

bool is_balanced(const Factor& treatments, const std::optional<Factor>& block) {
    std::map<std::pair<int, int>, std::size_t> counts;
    for (std::size_t row = 0; row < treatments.codes.size(); ++row)
        ++counts[{treatments.codes[row], block ? block->codes[row] : 0}];
    return counts.size() == treatments.levels.size() * (block ? block->levels.size() : 1) &&
           std::ranges::all_of(counts, [&](const auto& cell) { return cell.second == counts.begin()->second; });
}

std::optional<FactorRanks> rank_levels(const Factor& factor, const Factor& treatments, const CompleteBlocks& table) {
    if (factor.size() < 2 || table.blocks() < 2) return std::nullopt;
    std::vector<int> level_of(treatments.size());
    for (std::size_t row = 0; row < factor.codes.size(); ++row) level_of[treatments.codes[row]] = factor.codes[row];
    Samples samples(factor.size(), std::vector<double>(table.blocks()));
    std::vector<int> counts(factor.size());
    for (std::size_t index = 0; index < table.treatments.size(); ++index) {
        const int level = level_of[table.treatments[index]];
        if (level == Factor::absent) continue;
        ++counts[level];
        for (std::size_t block = 0; block < table.blocks(); ++block)
            samples[level][block] += table.samples[index][block];
    }
    for (int level = 0; level < factor.size(); ++level) {
        if (counts[level] == 0) return std::nullopt;
        for (double& sum : samples[level]) sum /= counts[level];
    }

    FactorRanks ranks{friedman_test(samples), table.blocks()};
    for (int first = 0; first < factor.size() && factor.size() <= most_paired_levels; ++first) {
        for (int second = first + 1; second < factor.size(); ++second)
            ranks.holm_p.push_back(ranks.pairs.emplace_back(wilcoxon_test(samples[first], samples[second])).p);
    }
    ranks.holm_p = holm(ranks.holm_p);
    return ranks;
}

void explain_error(const Anova& anova, std::vector<std::string>& notes) {
    const bool constant = std::ranges::all_of(anova.rows, [](const AnovaRow& row) { return row.sum_sq == 0; });
    if (anova.residual().df == 0) {
        notes.emplace_back(
            "No degree of freedom is left for the error, so nothing can be tested. Add replications or instances, or "
            "leave out the interactions.");
    } else if (anova.residual().sum_sq == 0) {
        notes.emplace_back(constant
                               ? "The response has zero variance: all values are equal, so there is nothing to test."
                               : "The residuals have zero variance: the model fits exactly, so F has no value. Every "
                                 "term with a sum of squares above 0 has an effect.");
    }
}

}  // namespace

Analysis::Analysis(Design observations, bool interactions, double level)
    : design{std::move(observations)}, alpha{level} {
    settle_conditions(design, notes);
    anova = compute_anova(design, interactions, alpha);
    explain_error(anova, notes);
    ranks.resize(design.factors.size());

    std::vector<const Factor*> crossed;
    std::vector<std::string> nested;
    for (const Factor& factor : design.factors)
        design.is_nested(factor) && factor.size() > 1 ? nested.push_back(factor.name) : crossed.push_back(&factor);
    if (!nested.empty()) {
        notes.push_back(
            fmt::format("Fixed within each {0}: {1}. The row of {0} has what those leave unexplained, and their tests "
                        "speak of these blocks only.",
                        design.block->name, join(nested)));
    }
    if (anova.residual().sum_sq > 0) check = check_residuals(anova.residuals, crossed);
    if (crossed.empty()) return;

    treatments = cross(crossed, "configuration");
    if (!is_balanced(*treatments, design.block)) {
        notes.emplace_back(
            "The design is unbalanced. Sums of squares are of type II and need not add up to the total, and means are "
            "adjusted for the other factors.");
    }
    if (!design.block) return;
    const CompleteBlocks table{design.response, *treatments, *design.block};
    comparison = compare_treatments(table, alpha);
    for (std::size_t index = 0; index < ranks.size(); ++index) {
        if (anova.means[index].adjusted && !design.is_nested(design.factors[index]))
            ranks[index] = rank_levels(design.factors[index], *treatments, table);
    }
}

bool Analysis::has_rank_tests() const {
    return std::ranges::any_of(ranks, [](const auto& tests) { return tests.has_value(); });
}

}  // namespace shoplab::stats
