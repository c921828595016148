#include "report/analysis_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/exceptions.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

using namespace stats;

Cell published_f(const PublishedValues& published, const std::string& source) {
    for (const PublishedValue& value : published) {
        const std::vector<std::string> parts = split(*value.keys.find("source"), ':');
        if (join(parts, ":") == source || parts.back() + ":" + parts.front() == source)
            return Cell::fixed(value.value, 2);
    }
    return {};
}

}  // namespace

int decimals_for(double size) {
    return size > 0 ? std::clamp(2 - static_cast<int>(std::floor(std::log10(size))), 0, 12) : 3;
}

int decimals_of(const FactorMeans& means) {
    if (means.levels.empty()) return 3;
    const auto [least, most] = std::ranges::minmax(means.levels, {}, &LevelMean::mean);
    const double range = most.mean - least.mean;
    return decimals_for(std::max(range > 1e-12 * std::abs(most.mean) ? range : 0, least.lsd.value_or(0))) + 1;
}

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
            analysis.has_rank_tests()
                ? "These intervals pool the error of all levels. Whether two levels differ is in the table of pairs."
                : "Two levels differ if their intervals do not overlap: Fisher's LSD for one planned pair, Tukey's HSD "
                  "for all pairs at once.");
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
    std::string text =
        significant.empty()
            ? fmt::format("No factor has a significant effect at {:g}.", analysis.alpha)
            : fmt::format("Significant at {:g}, largest effect first (partial eta squared): {}.{}", analysis.alpha,
                          join_first(significant, 8), others.empty() ? "" : " Not significant: " + join(others) + ".");
    if (const auto strong = strong_interaction(analysis)) {
        text += fmt::format(
            " There is a strong interaction of {} and {} ({:.2g}): the effect of each depends on the other, so choose "
            "them together.",
            analysis.design.factors[strong->term[0]].name, analysis.design.factors[strong->term[1]].name,
            strong->partial_eta_sq);
    }
    return text;
}

}  // namespace shoplab
