#include "report/verdict_text.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "report/analysis_tables.hpp"

namespace shoplab {
namespace {

using PairVerdict = stats::PairFamily::Verdict;

std::string describe_tests(const stats::PairFamily& family) {
    if (family.pairs() == 1) return family.by_ranks() ? "a Wilcoxon test" : "a paired t test";
    return fmt::format("{} tests with {} correction for {} pairs", family.by_ranks() ? "Wilcoxon" : "paired t",
                       family.by_holm() ? "Holm's" : "Bonferroni's", family.pairs());
}

std::string note_on_verdicts(const stats::PairFamily& family) {
    return fmt::format("Each verdict rests on the results of those two alone, paired by block: {}.{}",
                       describe_tests(family),
                       family.by_ranks() ? "" : " With so few blocks, a Wilcoxon test could hardly pass.");
}

/// The t test's figures show only where it decides.
void add_t_cells(const stats::PairFamily& family, const stats::PairTest& test, std::vector<Cell>& row) {
    row.push_back(family.by_ranks() ? Cell{} : Cell::probability(test.t_p));
    row.push_back(family.by_ranks() ? Cell{} : Cell::probability(family.corrected_t(test)));
}

}  // namespace

Table contrast_table(const stats::Analysis& analysis) {
    Table table{"pairs",
                "Pairs of levels",
                {"Factor", "Level", "Minus level", "Difference", "LSD p", "Tukey low", "Tukey high", "Tukey p",
                 "Wilcoxon V", "Wilcoxon p", "Holm p", "Verdict", "Paired t p", "Paired t p (corrected)"}};
    bool all_are_paired = true;
    bool any_by_ranks = false;
    for (std::size_t index = 0; index < analysis.design.factors.size(); ++index) {
        const stats::Factor& factor = analysis.design.factors[index];
        const stats::FactorMeans& means = analysis.anova.means[index];
        const auto& ranks = analysis.ranks[index];
        const int decimals = decimals_of(means);
        if (factor.size() > stats::most_paired_levels)
            table.notes.push_back(fmt::format("{} has more than {} levels, so its pairs are not listed.", factor.name,
                                              stats::most_paired_levels));
        if (ranks && !means.contrasts.empty())
            table.notes.push_back(capitalised(factor.name) + ". " + note_on_verdicts(ranks->family));
        for (std::size_t pair = 0; pair < means.contrasts.size(); ++pair) {
            const stats::Contrast& item = means.contrasts[pair];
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
            all_are_paired = all_are_paired && ranks;
            if (ranks) {
                any_by_ranks = any_by_ranks || ranks->family.by_ranks();
                const stats::PairTest& test = ranks->pairs[pair];
                const PairVerdict verdict = ranks->family.verdict(test);
                row.insert(row.end(), {Cell::fixed(test.wilcoxon.statistic, 1), Cell::probability(test.wilcoxon.p),
                                       Cell::probability(ranks->family.corrected_wilcoxon(test)),
                                       verdict == PairVerdict::tied            ? "tied"
                                       : verdict == PairVerdict::first_is_less ? "worse"
                                                                               : "better"});
                add_t_cells(ranks->family, test, row);
            }
            row.resize(table.header.size());
            table.rows.push_back(std::move(row));
        }
    }
    if (all_are_paired && !table.rows.empty()) {
        table.csv_only = {"LSD p", "Tukey low", "Tukey high", "Tukey p"};
        if (!any_by_ranks) table.csv_only.insert(table.csv_only.end(), {"Wilcoxon V", "Wilcoxon p", "Holm p"});
        table.notes.emplace_back(
            "The CSV file also has Fisher's and Tukey's tests, which pool the error of all levels and decide nothing "
            "here.");
    }
    table.drop_empty_columns();
    return table;
}

Table comparison_table(const stats::Comparison& comparison, const std::vector<std::string>& names,
                       const std::string& response, double offset) {
    Table table{"comparison",
                "Each configuration against the one with the least mean",
                {"Configuration", "Mean " + response, "Above best", "Mean rank", "Tukey HSD", "Wilcoxon p (Holm)",
                 "Verdict", "Paired t p", "Paired t p (corrected)"}};
    table.csv_only = {"Tukey HSD"};
    if (comparison.family && !comparison.family->by_ranks()) table.csv_only.emplace_back("Wilcoxon p (Holm)");
    const double best = comparison.rows.front().mean;
    const int decimals = decimals_for(std::max(comparison.hsd.value_or(0), comparison.rows.back().mean - best) / 10);
    for (const stats::Comparison::Row& item : comparison.rows) {
        std::vector<Cell> row{names[item.treatment], Cell::fixed(item.mean + offset, decimals),
                              Cell::fixed(item.mean - best, decimals),
                              comparison.friedman ? Cell::fixed(item.mean_rank, 2) : Cell{}};
        if (item.test) {
            row.insert(row.end(), {item.tied_by_tukey ? "tied" : "worse",
                                   Cell::probability(comparison.family->corrected_wilcoxon(*item.test)),
                                   item.verdict == PairVerdict::tied            ? "tied"
                                   : item.verdict == PairVerdict::first_is_less ? "worse"
                                                                                : "better"});
            add_t_cells(*comparison.family, *item.test, row);
        }
        row.resize(table.header.size());
        row.front().strong = item.tied() && comparison.friedman;
        table.rows.push_back(std::move(row));
    }
    table.drop_empty_columns();
    if (!comparison.friedman) return table;
    table.notes.push_back(
        fmt::format("Means are on the {} with every configuration. Friedman's test: chi-squared {:.2f}, df {}, p {}.",
                    count_of(comparison.blocks, "block"), comparison.friedman->statistic, comparison.friedman->df,
                    Cell::probability(comparison.friedman->p).text));
    table.notes.push_back(note_on_verdicts(*comparison.family));
    return table;
}

std::string describe_ties(const stats::Comparison& comparison, const std::vector<std::string>& names,
                          const std::string& block, double alpha) {
    if (!comparison.friedman)
        return comparison.rows.size() < 2
                   ? ""
                   : fmt::format("With results for all on only one {}, no test can tell it from the others.", block);
    std::vector<std::string> tied;
    std::vector<std::string> better;
    for (const stats::Comparison::Row& row : comparison.rows) {
        if (row.test && row.tied()) (row.verdict == PairVerdict::tied ? tied : better).push_back(names[row.treatment]);
    }
    const std::string how = fmt::format("{}, at {:g}, over {}", describe_tests(*comparison.family), alpha,
                                        count_of(comparison.blocks, block));
    if (!better.empty())
        return fmt::format("But pair by pair, {} is significantly better ({}), so a few {}s decide the mean.",
                           join_first(better, 3), how, block);
    if (tied.empty())
        return fmt::format("It is significantly better than {} ({}).",
                           comparison.rows.size() == 2 ? "the other" : "all others", how);
    if (join(tied).size() > 200)
        return fmt::format("{} of the other {} cannot be told from it ({}); the comparison table has them in bold.",
                           tied.size(), comparison.rows.size() - 1, how);
    return fmt::format("It cannot be told from {} ({}).", join(tied, "; "), how);
}

}  // namespace shoplab
