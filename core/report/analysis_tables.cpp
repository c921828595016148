#include "report/analysis_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace shoplab {
namespace {

using namespace stats;

/// Decimals that show differences of about `size` to three digits.
int decimals_for(double size) {
    return size > 0 ? std::clamp(2 - static_cast<int>(std::floor(std::log10(size))), 0, 12) : 3;
}

int decimals_of(const FactorMeans& means) {
    if (means.levels.empty()) return 3;
    const auto [least, most] = std::ranges::minmax(means.levels, {}, &LevelMean::mean);
    const double range = most.mean - least.mean;
    return decimals_for(std::max(range > 1e-12 * std::abs(most.mean) ? range : 0, least.lsd.value_or(0))) + 1;
}

Cell published_f(const PublishedValues& published, const std::string& source) {
    for (const PublishedValue& value : published) {
        const std::vector<std::string> parts = split(*value.keys.find("source"), ':');
        if (join(parts, ":") == source || parts.back() + ":" + parts.front() == source)
            return Cell::fixed(value.value, 2);
    }
    return {};
}

}  // namespace

Table anova_table(const Analysis& analysis, const PublishedValues& published) {
    Table table{
        "anova",
        "Analysis of variance of " + analysis.design.response_name,
        {"Source", "df", "Sum of squares", "Mean square", "F", "p", "Partial eta squared", "Published F", "Remark"},
        {},
        analysis.notes};
    for (const AnovaRow& row : analysis.anova.rows) {
        table.rows.push_back({row.source, Cell::count(row.df), Cell::significant(row.sum_sq, 5),
                              Cell::significant(row.mean_sq, 5), Cell::fixed(row.f, 2), Cell::probability(row.p),
                              Cell::fixed(row.partial_eta_sq, 3), published_f(published, row.source), row.remark});
        table.rows.back().front().strong = !row.term.empty() && row.p.value_or(1) <= analysis.alpha;
    }
    table.drop_empty_columns();
    return table;
}

Table means_table(const Analysis& analysis) {
    Table table{
        "means",
        fmt::format("Means of {}, with {:g}% intervals", analysis.design.response_name, 100 * (1 - analysis.alpha)),
        {"Factor", "Level", "Count", "Mean", "LSD low", "LSD high", "HSD low", "HSD high", "Mean rank"}};
    for (std::size_t index = 0; index < analysis.design.factors.size(); ++index) {
        const Factor& factor = analysis.design.factors[index];
        const FactorMeans& means = analysis.anova.means[index];
        const int decimals = decimals_of(means);
        if (!means.adjusted)
            table.notes.push_back(
                factor.name + " is aliased, so its means are plain ones that include the effects of other factors.");
        for (int level = 0; level < factor.size(); ++level) {
            const LevelMean& item = means.levels[level];
            const auto bound = [&](std::optional<double> half, int sign) {
                return half ? Cell::fixed(item.mean + (sign * *half), decimals) : Cell{};
            };
            const auto& ranks = analysis.ranks[index];
            table.rows.push_back({factor.name, factor.levels[level], Cell::count(item.count),
                                  Cell::fixed(item.mean, decimals), bound(item.lsd, -1), bound(item.lsd, 1),
                                  bound(item.hsd, -1), bound(item.hsd, 1),
                                  ranks ? Cell::fixed(ranks->friedman.mean_ranks[level], 2) : Cell{}});
        }
    }
    table.drop_empty_columns();
    if (analysis.check)
        table.notes.emplace_back(
            "Two levels differ if their intervals do not overlap: Fisher's LSD for one planned pair, Tukey's HSD for "
            "all pairs at once.");
    return table;
}

Table contrast_table(const Analysis& analysis) {
    Table table{"pairs",
                "Pairs of levels",
                {"Factor", "Level", "Minus level", "Difference", "LSD p", "Tukey low", "Tukey high", "Tukey p",
                 "Wilcoxon V", "Wilcoxon p", "Holm p"}};
    for (std::size_t index = 0; index < analysis.design.factors.size(); ++index) {
        const Factor& factor = analysis.design.factors[index];
        const FactorMeans& means = analysis.anova.means[index];
        const int decimals = decimals_of(means);
        if (factor.size() > most_paired_levels)
            table.notes.push_back(fmt::format("{} has more than {} levels, so its pairs are not listed.", factor.name,
                                              most_paired_levels));
        for (std::size_t pair = 0; pair < means.contrasts.size(); ++pair) {
            const Contrast& item = means.contrasts[pair];
            const auto bound = [&](int sign) {
                return item.tukey_margin ? Cell::fixed(item.difference + (sign * *item.tukey_margin), decimals)
                                         : Cell{};
            };
            std::vector<Cell> row{factor.name,
                                  factor.levels[item.second],
                                  factor.levels[item.first],
                                  Cell::fixed(item.difference, decimals),
                                  Cell::probability(item.lsd_p),
                                  bound(-1),
                                  bound(1),
                                  Cell::probability(item.tukey_p)};
            if (const auto& ranks = analysis.ranks[index]) {
                row.insert(row.end(),
                           {Cell::fixed(ranks->pairs[pair].statistic, 1), Cell::probability(ranks->pairs[pair].p),
                            Cell::probability(ranks->holm_p[pair])});
            }
            row.resize(table.header.size());
            table.rows.push_back(std::move(row));
        }
    }
    table.drop_empty_columns();
    return table;
}

Table friedman_table(const Analysis& analysis) {
    Table table{"friedman",
                "Friedman tests, on each level's mean within a block",
                {"Factor", "Blocks", "Chi-squared", "df", "p"}};
    for (std::size_t index = 0; index < analysis.ranks.size(); ++index) {
        if (const auto& ranks = analysis.ranks[index]) {
            table.rows.push_back({analysis.design.factors[index].name, Cell::count(ranks->blocks),
                                  Cell::fixed(ranks->friedman.statistic, 2), Cell::count(ranks->friedman.df),
                                  Cell::probability(ranks->friedman.p)});
        }
    }
    return table;
}

Table comparison_table(const Comparison& comparison, const std::vector<std::string>& names, const std::string& response,
                       double offset, double alpha) {
    Table table{"comparison",
                "Each configuration against the one with the least mean",
                {"Configuration", "Mean " + response, "Above best", "Mean rank", "Tukey HSD", "Wilcoxon p (Holm)"}};
    const double best = comparison.rows.front().mean;
    const int decimals = decimals_for(std::max(comparison.hsd.value_or(0), comparison.rows.back().mean - best) / 10);
    for (const Comparison::Row& row : comparison.rows) {
        table.rows.push_back({names[row.treatment], Cell::fixed(row.mean + offset, decimals),
                              Cell::fixed(row.mean - best, decimals),
                              comparison.friedman ? Cell::fixed(row.mean_rank, 2) : Cell{},
                              !row.wilcoxon_p     ? ""
                              : row.tied_by_tukey ? "tied"
                                                  : "worse",
                              Cell::probability(row.wilcoxon_p)});
        table.rows.back().front().strong = row.tied && comparison.friedman;
    }
    table.drop_empty_columns();
    if (!comparison.friedman) return table;
    table.notes.push_back(fmt::format(
        "On {} with every configuration. Tukey's least significant difference at {:g} is {}. Friedman's test: "
        "chi-squared {:.2f}, df {}, p {}.",
        count_of(comparison.blocks, "block"), alpha, format_fixed(*comparison.hsd, decimals),
        comparison.friedman->statistic, comparison.friedman->df, Cell::probability(comparison.friedman->p).text));
    if (comparison.check) table.notes.push_back(comparison.check->verdict(true));
    if (comparison.ranks_too_weak)
        table.notes.emplace_back(
            "With so few blocks, the Wilcoxon tests can hardly find a difference, so Tukey's test decides.");
    return table;
}

std::string describe_effects(const Analysis& analysis) {
    std::vector<const AnovaRow*> rows;
    for (const AnovaRow& row : analysis.anova.rows) {
        if (!row.term.empty() && row.p) rows.push_back(&row);
    }
    if (rows.empty()) return "No factor can be tested; the notes of the ANOVA table say why.";
    std::ranges::stable_sort(rows, std::greater{}, &AnovaRow::sum_sq);
    std::vector<std::string> significant;
    std::vector<std::string> others;
    for (const AnovaRow* row : rows) {
        if (*row->p <= analysis.alpha)
            significant.push_back(fmt::format("{} ({:.2g})", row->source, *row->partial_eta_sq));
        if (*row->p > analysis.alpha && row->term.size() == 1) others.push_back(row->source);
    }
    if (significant.empty()) return fmt::format("No factor has a significant effect at {:g}.", analysis.alpha);
    return fmt::format("Significant at {:g}, largest effect first (partial eta squared): {}.{}", analysis.alpha,
                       join_first(significant, 8), others.empty() ? "" : " Not significant: " + join(others) + ".");
}

std::string describe_ties(const Comparison& comparison, const std::vector<std::string>& names, const std::string& block,
                          double alpha) {
    if (!comparison.friedman)
        return comparison.rows.size() < 2
                   ? ""
                   : fmt::format("With results for all on only one {}, no test can tell it from the others.", block);
    std::vector<std::string> tied;
    for (const Comparison::Row& row : comparison.rows) {
        if (row.tied && row.wilcoxon_p) tied.push_back(names[row.treatment]);
    }
    const std::string how = fmt::format(
        "{} at {:g}, over {}", comparison.by_ranks ? "Wilcoxon tests with Holm's correction" : "Tukey's HSD test",
        alpha, count_of(comparison.blocks, block));
    if (tied.empty())
        return fmt::format("It is significantly better than {} ({}).",
                           comparison.rows.size() == 2 ? "the other" : "all others", how);
    if (join(tied).size() > 200)
        return fmt::format("{} of the other {} cannot be told from it ({}); the comparison table has them in bold.",
                           tied.size(), comparison.rows.size() - 1, how);
    return fmt::format("It cannot be told from {} ({}).", join(tied, "; "), how);
}

}  // namespace shoplab
