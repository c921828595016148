#include "report/analysis_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/scores.hpp"
#include "base/text.hpp"
#include "render/plots.hpp"
#include "report/analysis_tables.hpp"
#include "report/verdict_text.hpp"
#include "stats/distributions.hpp"

namespace shoplab {
namespace {

using namespace stats;

Figure means_figure(const Analysis& analysis, std::size_t index) {
    constexpr std::size_t most = 40;
    const Factor& factor = analysis.design.factors[index];
    std::vector<Interval> intervals;
    for (const LevelMean& item : analysis.anova.means[index].levels) {
        intervals.push_back({factor.levels[intervals.size()], item.mean, item.lsd.value_or(0), item.hsd.value_or(0)});
    }
    if (intervals.size() > 8 && !parse_real(factor.levels.front()))
        std::ranges::stable_sort(intervals, {}, &Interval::mean);
    intervals.resize(std::min(intervals.size(), most));
    Figure figure = interval_plot(intervals, factor.name, analysis.design.response_name);
    figure.name = "means-" + slug(factor.name);
    figure.caption = fmt::format("Means by {}{}", factor.name,
                                 factor.levels.size() > most ? fmt::format(", the first {} levels", most) : "");
    figure.caption += intervals.front().outer > 0 ? fmt::format(
                                                        ", with {:g}% LSD (thick) and HSD (thin) intervals. Lower is "
                                                        "better, and levels whose intervals lie apart differ.",
                                                        100 * (1 - analysis.alpha))
                                                  : ".";
    return figure;
}

/// Plain means of the cells. The factor with fewer levels gives the lines.
std::optional<Figure> interaction_figure(const Design& design, const Term& term) {
    const Factor* across = &design.factors[term.front()];
    const Factor* lines = &design.factors[term.back()];
    if (lines->size() > across->size()) std::swap(across, lines);
    if (lines->size() > 8 || across->size() > 40) return std::nullopt;
    std::vector<std::vector<Mean>> cells(lines->size(), std::vector<Mean>(across->size()));
    for (std::size_t row = 0; row < design.response.size(); ++row) {
        if (lines->codes[row] != Factor::absent && across->codes[row] != Factor::absent)
            cells[lines->codes[row]][across->codes[row]].add(design.response[row]);
    }
    std::vector<Series> series;
    for (int line = 0; line < lines->size(); ++line) {
        Series own{lines->name + "=" + lines->levels[line]};
        for (int level = 0; level < across->size(); ++level) {
            if (const auto mean = cells[line][level].value()) own.points.emplace_back(level, *mean + design.offset);
        }
        if (own.points.size() > 1) series.push_back(std::move(own));
    }
    if (series.size() < 2) return std::nullopt;
    Figure figure = series_plot(series, {across->name, across->levels}, {design.response_name});
    figure.name = "interaction-" + slug(across->name) + "-" + slug(lines->name);
    figure.caption =
        fmt::format("Interaction of {} and {}. Parallel lines mean that there is none.", across->name, lines->name);
    return figure;
}

/// The strongest interactions if they were tested, and else the pairs of the strongest factors.
std::vector<Term> telling_pairs(const Analysis& analysis) {
    std::vector<std::pair<double, Term>> tested;
    std::vector<std::pair<double, Term>> guessed;
    for (const AnovaRow& row : analysis.anova.rows) {
        if (row.term.size() == 2) tested.emplace_back(row.mean_sq.value_or(0), row.term);
        for (const AnovaRow& other : analysis.anova.rows) {
            if (row.term.size() == 1 && other.term.size() == 1 && row.term < other.term)
                guessed.emplace_back(row.sum_sq * other.sum_sq, Term{row.term[0], other.term[0]});
        }
    }
    std::vector<std::pair<double, Term>>& scored = tested.empty() ? guessed : tested;
    std::sort(scored.rbegin(), scored.rend());
    std::vector<Term> pairs;
    for (std::size_t index = 0; index < std::min<std::size_t>(scored.size(), 6); ++index)
        pairs.push_back(scored[index].second);
    return pairs;
}

Figure residual_figure(const Analysis& analysis) {
    std::vector<double> sorted = analysis.anova.residuals;
    std::sort(sorted.begin(), sorted.end());
    const auto count = static_cast<double>(sorted.size());
    const double sigma = std::sqrt(analysis.anova.residual().sum_sq / count);
    // Of many residuals, those at even steps along the axis.
    Series points{"", {}, Series::Style::cloud};
    for (std::size_t index = 0; index < sorted.size();) {
        const double z = -normal_critical((static_cast<double>(index) + 0.5) / count);
        points.points.emplace_back(z, sorted[index]);
        index =
            std::max(index + 1, std::min(sorted.size() - 1, static_cast<std::size_t>(count * normal_tail(-z - 0.04))));
    }
    const double end = points.points.back().first;
    Figure figure =
        series_plot({points, {"", {{-end, -end * sigma}, {end, end * sigma}}, Series::Style::guide}},
                    {"Normal quantile (standard deviations)"}, {"Residual " + analysis.design.response_name});
    figure.name = "residuals";
    figure.caption = "Normal residuals would follow the dashed line.";
    return figure;
}

}  // namespace

void add_analysis(Page& page, const Analysis& analysis, const std::string& suffix, const PublishedValues& published_f) {
    const auto named = [&](auto item) {
        item.name += suffix;
        return item;
    };
    page.add(named(anova_table(analysis, published_f)));
    for (std::size_t index = 0; index < analysis.design.factors.size(); ++index) {
        if (analysis.design.factors[index].size() > 1) page.add(named(means_figure(analysis, index)));
    }
    page.add(Page::Folded{named(means_table(analysis))});
    if (Table pairs = contrast_table(analysis); !pairs.rows.empty()) page.add(Page::Folded{named(std::move(pairs))});
    for (const Term& pair : telling_pairs(analysis)) {
        if (auto figure = interaction_figure(analysis.design, pair)) page.add(named(std::move(*figure)));
    }
    if (analysis.check) page.say(analysis.check->verdict(analysis.has_rank_tests()));
    if (analysis.has_rank_tests()) page.add(named(friedman_table(analysis)));
    if (analysis.check) page.add(named(residual_figure(analysis)));
}

Page analysis_page(const Analysis& analysis, const std::string& title) {
    Page page{title};
    page.add(Page::Paragraph{describe_effects(analysis), true});
    if (const auto& comparison = analysis.comparison; comparison && comparison->rows.size() > 1) {
        const std::vector<std::string>& names = analysis.treatments->levels;
        page.add(Page::Paragraph{fmt::format("The least mean {} is that of {}. {}", analysis.design.response_name,
                                             names[comparison->rows.front().treatment],
                                             describe_ties(*comparison, names, "block", analysis.alpha)),
                                 true});
    }
    add_analysis(page, analysis, "");
    if (const auto& comparison = analysis.comparison; comparison && comparison->rows.size() > 1) {
        page.add(comparison_table(*comparison, analysis.treatments->levels, analysis.design.response_name,
                                  analysis.design.offset));
    }
    return page;
}

}  // namespace shoplab
