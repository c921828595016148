#include "report/comparison_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "render/plots.hpp"
#include "render/rank_plot.hpp"
#include "render/table.hpp"
#include "report/campaign_figures.hpp"
#include "report/study_text.hpp"

namespace shoplab {
namespace {

constexpr std::size_t most_staircases = 6;

std::vector<std::size_t> leaders_of(const Scores& scores) {
    return {scores.ranking.begin(),
            scores.ranking.begin() + static_cast<std::ptrdiff_t>(std::min(scores.ranking.size(), most_staircases))};
}

/// Each begins at `from` and runs on to `to`, so that it can be seen even without a step.
std::vector<Series> staircase_series(const Scores& scores, const std::vector<Staircase>& staircases, double from,
                                     double to) {
    std::vector<Series> series;
    for (Staircase points : staircases) {
        if (points.empty() || points.front().first > from) points.insert(points.begin(), {from, 0});
        if (points.back().first < to) points.emplace_back(to, points.back().second);
        series.push_back({short_name(scores, scores.ranking[series.size()]), std::move(points), Series::Style::steps});
    }
    return series;
}

Figure versus_figure(const Scores& scores, const HeadToHead& match, std::size_t first, std::size_t second) {
    constexpr std::size_t most_points = 3'000;
    const Plan& plan = scores.results.plan;
    Series points{"", {}, Series::Style::points};
    double least = INFINITY;
    double most = -INFINITY;
    const std::size_t stride = (match.points.size() + most_points - 1) / most_points;
    for (std::size_t index = 0; index < match.points.size(); index += stride) {
        const HeadToHead::Point& point = match.points[index];
        points.points.emplace_back(point.first, point.second);
        points.names.push_back(case_name(plan, point.in_case));
        least = std::min({least, point.first, point.second});
        most = std::max({most, point.first, point.second});
    }
    if (least == most) least -= 1, most += 1;
    const auto axis = [&](std::size_t configuration) {
        return Axis{scores.results.deviation_name() + " (%) of " + short_name(scores, configuration)};
    };
    Figure figure =
        series_plot({{"", {{least, least}, {most, most}}, Series::Style::guide}, points}, axis(first), axis(second));
    figure.width = figure.height = std::max(3.6, 0.8 + inches_of({axis(first).label, axis(second).label}, SIZE_MAX));
    figure.name = "versus-" + slug(plan.entry_of(first).label) + "-" + slug(plan.entry_of(second).label);
    const std::string noun = case_noun(plan);
    figure.caption = fmt::format(
        "Each point is one {}, with the means of its runs. Above the dashed line {} is better, as on {}; it is worse "
        "on {} and equal on {}.{}{}",
        noun, plan.configurations[first].name, count_of(match.wins, noun), match.losses, match.ties,
        match.unpaired > 0 ? fmt::format(" On {} more, only one of the two has a result.", match.unpaired) : "",
        stride > 1 ? fmt::format(" One in {} is drawn.", stride) : "");
    return figure;
}

/// The best with a label or a name, if it has any result.
std::optional<std::size_t> best_named(const Scores& scores, const std::string& name) {
    const Plan& plan = scores.results.plan;
    const auto found = std::ranges::find_if(scores.ranking, [&](std::size_t index) {
        const std::string& own = plan.configurations[index].name;
        return plan.entry_of(index).label == name || own == name || own == name + " (unchecked)";
    });
    return found != scores.ranking.end() ? std::optional{*found} : std::nullopt;
}

std::vector<std::pair<std::size_t, std::size_t>> versus_pairs(const Scores& scores) {
    const Plan& plan = scores.results.plan;
    if (const std::vector<std::string>& names = plan.presentation.versus; !names.empty()) {
        const auto first = best_named(scores, names[0]);
        const auto second = best_named(scores, names[1]);
        if (first && second) return {{*first, *second}};
        return {};
    }
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    std::set<std::size_t> entries;
    for (const std::size_t rival : scores.ranking) {
        const bool is_new = entries.insert(plan.configurations[rival].entry).second;
        if (is_new && entries.size() > 1 && pairs.size() < 2) pairs.emplace_back(scores.ranking.front(), rival);
    }
    if (pairs.empty() && scores.ranking.size() > 1) pairs.emplace_back(scores.ranking[0], scores.ranking[1]);
    return pairs;
}

}  // namespace

std::optional<Figure> rank_figure(const Scores& scores, const Recommendation& recommendation) {
    constexpr std::size_t most = 12;
    const Plan& plan = scores.results.plan;
    const std::optional<RankDiagram> diagram = rank_diagram(recommendation, plan.presentation.alpha, most);
    if (!diagram) return std::nullopt;
    std::vector<std::string> labels;
    for (const std::size_t configuration : diagram->configurations) labels.push_back(short_name(scores, configuration));
    const std::size_t all = recommendation.comparison.rows.size();
    Figure figure =
        rank_plot(labels, diagram->mean_ranks, diagram->ties, diagram->critical_difference, static_cast<double>(all));
    figure.name = "critical-difference";
    figure.caption = fmt::format(
        "Critical-difference diagram of the mean ranks over {}. Further left is better, and a thick bar joins those "
        "that the tests of pairs cannot tell apart. "
        "Nemenyi's critical difference (CD) of {} decides nothing here.{}",
        count_of(recommendation.comparison.blocks, recommendation.by_seed ? "seed" : case_noun(plan)),
        format_fixed(diagram->critical_difference, 2),
        all > most ? fmt::format(" The {} best ranks of {}.", most, all) : "");
    return figure;
}

std::optional<Figure> profile_figure(const Scores& scores) {
    if (scores.ranking.size() < 2) return std::nullopt;
    const Results& results = scores.results;
    const double best = results.by_rdi ? 0 : 1;
    double end = best;
    std::vector<Staircase> profiles;
    for (const std::size_t configuration : leaders_of(scores))
        end = std::max(end, profiles.emplace_back(performance_profile(scores, configuration)).back().first);
    end += end > best ? 0.04 * (end - best) : 0.01;
    const std::string noun = case_noun(results.plan);
    const Axis x{results.by_rdi ? "RDI above the best configuration's (points)"
                                : "Ratio to the best configuration's " + results.plan.cost_noun()};
    return with_caption(
        series_plot(staircase_series(scores, profiles, best, end), x, Axis::of_shares(capitalised(noun) + "s (%)")),
        "performance-profile",
        fmt::format("Performance profile. Higher is better: a curve gives the share of the {}s on which a "
                    "configuration's mean is within that {} of the best. "
                    "At the left edge it is how often that one is the best, ties included.",
                    noun, results.by_rdi ? "distance" : "ratio"),
        scores, most_staircases);
}

std::optional<Figure> target_figure(const Scores& scores, const TraceSource& traces) {
    const Results& results = scores.results;
    const std::vector<std::size_t> leaders = leaders_of(scores);
    const std::optional<double> asked = results.plan.presentation.target;
    const double target = asked ? *asked : usual_target(results, leaders);
    double last = shortest_time;
    for (const RunResult& run : results.runs) {
        if (std::ranges::count(leaders, results.plan.slot(run.index).configuration) > 0)
            last = std::max(last, run.cpu_seconds);
    }
    double first = last;
    std::vector<Staircase> profiles;
    for (const std::size_t configuration : leaders) {
        for (auto& [time, share] : profiles.emplace_back(target_profile(results, configuration, target, traces))) {
            time = std::max(time, shortest_time);
            first = std::min(first, time);
            last = std::max(last, time);
        }
    }
    if (profiles.empty()) return std::nullopt;
    return with_caption(series_plot(staircase_series(scores, profiles, first / 1.5, last * 1.05),
                                    {"CPU time (s)", {}, true}, Axis::of_shares("Runs at the target (%)")),
                        "time-to-target",
                        fmt::format("Time to target. Higher and further left is better: a curve gives the share of a "
                                    "configuration's runs that had an {} of {:g}% or less by then.{}",
                                    results.deviation_name(), target, asked ? "" : " A spec can set this target."),
                        scores, most_staircases);
}

std::vector<Figure> versus_figures(const Scores& scores) {
    std::vector<Figure> figures;
    for (const auto& [first, second] : versus_pairs(scores)) {
        if (const HeadToHead match{scores, first, second}; !match.points.empty())
            figures.push_back(versus_figure(scores, match, first, second));
    }
    return figures;
}

}  // namespace shoplab
