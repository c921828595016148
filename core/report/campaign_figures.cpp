#include "report/campaign_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "render/gantt.hpp"
#include "render/plots.hpp"
#include "report/study_text.hpp"
#include "search/checked_run.hpp"

namespace shoplab {
namespace {

std::size_t shown(const Scores& scores, std::size_t most) { return std::min(scores.ranking.size(), most); }

/// The first four letters of a word, or as many more as tell it from the factor's other levels.
std::string abbreviated(const Plan& plan, const std::string& factor, const std::string& level) {
    if (parse_real(level) || text_width(level) != level.size()) return level;
    std::size_t letters = 4;
    for (const Configuration& configuration : plan.configurations) {
        const std::string* other = configuration.levels.find(factor);
        if (other != nullptr && *other != level)
            letters = std::max<std::size_t>(letters, std::ranges::mismatch(level, *other).in1 - level.begin() + 1);
    }
    return level.size() > letters + 1 ? level.substr(0, letters) : level;
}

bool is_empty(const std::vector<Series>& series) {
    return std::ranges::all_of(series, [](const Series& item) { return item.points.empty(); });
}

/// The runs with an RPD of each of the best configurations.
std::vector<std::vector<const RunResult*>> runs_by_rank(const Scores& scores, std::size_t most) {
    const Results& results = scores.results;
    std::vector<std::size_t> rank_of(results.plan.configurations.size(), most);
    std::vector<std::vector<const RunResult*>> runs(shown(scores, most));
    for (std::size_t rank = 0; rank < runs.size(); ++rank) rank_of[scores.ranking[rank]] = rank;
    for (const RunResult& run : results.runs) {
        const std::size_t rank = rank_of[results.plan.slot(run.index).configuration];
        if (rank < most && results.deviation(run)) runs[rank].push_back(&run);
    }
    return runs;
}

/// From when every run has a solution to when the last ends. Of many runs, an even sample.
std::vector<std::pair<double, double>> mean_curve(const Results& results, const TraceSource& source,
                                                  const std::vector<const RunResult*>& runs) {
    constexpr std::size_t most_runs = 2'000;
    constexpr int steps = 60;
    if (runs.empty()) return {};
    std::vector<std::pair<std::size_t, Trace>> traces;
    double first = shortest_time;
    double last = shortest_time;
    const std::size_t stride = (runs.size() + most_runs - 1) / most_runs;
    std::vector<std::int64_t> rows;
    for (std::size_t index = 0; index < runs.size(); index += stride) rows.push_back(runs[index]->row);
    std::vector<Trace> stored = source(results.plan.slot(runs.front()->index).configuration, rows);
    for (std::size_t index = 0; index < runs.size(); index += stride) {
        Trace& trace = stored[index / stride];
        if (trace.empty()) continue;
        first = std::max(first, trace.front().cpu_seconds);
        last = std::max({last, runs[index]->cpu_seconds, trace.back().cpu_seconds});
        traces.emplace_back(results.plan.slot(runs[index]->index).in_case, std::move(trace));
    }
    std::vector<std::pair<double, double>> curve;
    for (int step = 0; step <= steps && !traces.empty(); ++step) {
        const double time = step == steps ? last : first * std::pow(last / first, static_cast<double>(step) / steps);
        Mean mean;
        for (const auto& [in_case, trace] : traces) {
            const auto after = std::ranges::upper_bound(trace, time, {}, &Improvement::cpu_seconds);
            mean.add(results.deviation(in_case, (after == trace.begin() ? after : after - 1)->cost));
        }
        if (mean.value()) curve.emplace_back(time, *mean.value());
    }
    return curve;
}

Page::Block best_schedule(const Scores& scores, const Score& cell, const StoreReader& store, const Catalog& catalog) {
    constexpr std::size_t most_operations = 3'000;
    const Plan& plan = scores.results.plan;
    const Case& item = plan.cases[cell.in_case];
    const std::string name = case_name(plan, cell.in_case);
    try {
        const InstancePointer instance =
            store.recipe(item).load(catalog, find_problem(catalog, Node::string(plan.problem)));
        Outcome outcome;
        outcome.solution = {store.solution(cell.best->row), cell.best->cost};
        if (!item.statistic.empty()) {
            outcome.solution.cost = instance->shop().cost_of(instance->decode(outcome.solution.encoding));
        } else if (plan.entry_of(cell.configuration).is_external()) {
            outcome.form = Outcome::Form::schedule;
        }
        const Schedule schedule = check_outcome(*instance, outcome);
        if (!outcome.ok())
            return Page::Paragraph{fmt::format("The stored schedule of {} fails its check: {}", name, outcome.message)};
        if (schedule.size() > most_operations)
            return Page::Paragraph{
                fmt::format("{} is too large for this page; shoplab solve --gantt draws any size.", name)};
        return Page::Chart{"gantt-" + slug(name),
                           gantt_svg(Timetable::of(*instance, schedule),
                                     fmt::format("{}: {} {}, by {}", name, item.objective.noun(),
                                                 instance->shop().cost_scale().format(outcome.solution.cost) +
                                                     (item.statistic.empty() ? "" : " at the mean times"),
                                                 plan.configurations[cell.configuration].name))};
    } catch (const InputError& error) {
        return Page::Paragraph{fmt::format("{} cannot be drawn: {}", name, error.what())};
    }
}

}  // namespace

std::string short_name(const Scores& scores, std::size_t configuration) {
    const Plan& plan = scores.results.plan;
    const std::string& name = plan.configurations[configuration].name;
    if (text_width(name) <= 40) return name;
    std::vector<std::string> levels;
    std::vector<std::string> cut_levels;
    for (const std::string& factor : plan.entry_of(configuration).factors) {
        const std::string* level = plan.find(configuration, factor);
        if (level == nullptr) continue;
        levels.push_back(*level);
        cut_levels.push_back(abbreviated(plan, factor, *level));
    }
    const std::string head = fmt::format(
        "#{} {}{} ", std::ranges::find(scores.ranking, configuration) - scores.ranking.begin() + 1,
        scores.results.has_unchecked[configuration] ? "(unchecked) " : "", plan.entry_of(configuration).label);
    // With many factors all names are cut, so that those in one figure are alike.
    return head +
           join(levels.size() > 4 || text_width(head + join(levels, "/")) > longest_label ? cut_levels : levels, "/");
}

Figure with_caption(Figure figure, std::string name, const std::string& caption, const Scores& scores,
                    std::size_t most) {
    figure.name = std::move(name);
    figure.caption = caption + (scores.ranking.size() > most
                                    ? fmt::format(" The best {} of {} configurations.", most, scores.ranking.size())
                                    : "");
    return figure;
}

std::optional<Figure> group_figure(const Scores& scores, const Grouping& grouping) {
    constexpr std::size_t most = 8;
    std::vector<Series> series;
    for (std::size_t rank = 0; rank < shown(scores, most); ++rank) {
        std::vector<Mean> means(grouping.groups.size());
        for (const Score& cell : scores.cells) {
            if (cell.configuration == scores.ranking[rank])
                means[grouping.group_of[cell.in_case]].add(cell.deviation.value());
        }
        Series& own = series.emplace_back(Series{short_name(scores, scores.ranking[rank])});
        for (std::size_t group = 0; group < means.size(); ++group) {
            if (means[group].value()) own.points.emplace_back(group, *means[group].value());
        }
    }
    if (is_empty(series) || grouping.groups.size() > 40) return std::nullopt;
    Axis axis{join(grouping.columns)};
    for (const std::vector<std::string>& values : grouping.groups) axis.categories.push_back(join(values));
    const std::string heading = mean_deviation_heading(scores.results);
    return with_caption(series_plot(series, axis, {heading}), slug(heading) + "-by-" + slug(axis.label),
                        "A" + scores.results.deviation_name() + " by " + axis.label +
                            ". Lower is better; where lines cross, the best choice depends on the group.",
                        scores, most);
}

std::optional<Figure> box_figure(const Scores& scores) {
    const std::size_t most = scores.ranking.size() > 40 ? 20 : 40;
    std::vector<Box> boxes;
    const auto runs = runs_by_rank(scores, most);
    for (std::size_t rank = 0; rank < runs.size() && !runs[rank].empty(); ++rank) {
        Box& box = boxes.emplace_back(Box{short_name(scores, scores.ranking[rank])});
        for (const RunResult* run : runs[rank]) box.values.push_back(*scores.results.deviation(*run));
    }
    if (boxes.empty()) return std::nullopt;
    return with_caption(box_plot(std::move(boxes), scores.results.deviation_name() + " (%)"), "boxes",
                        "The spread of the runs. Further left is better: a box holds the middle half of them, its line "
                        "is the median, and the whiskers reach the extremes.",
                        scores, most);
}

std::optional<Figure> cost_figure(const Scores& scores) {
    constexpr std::size_t most = 8;
    std::vector<Series> series{{scores.ranking.size() > most ? "others" : "", {}, Series::Style::cloud}};
    double cheapest = INFINITY;
    for (std::size_t rank = 0; rank < scores.ranking.size(); ++rank) {
        const Tally& total = scores.totals[scores.ranking[rank]];
        if (!total.deviation.value()) continue;
        const std::pair point{std::max(*total.cpu_seconds.value(), shortest_time), *total.deviation.value()};
        const bool efficient = point.first < 0.8 * cheapest;
        if (efficient) cheapest = point.first;
        if (scores.ranking.size() <= most || (efficient && series.size() <= most)) {
            series.push_back({short_name(scores, scores.ranking[rank]), {point}, Series::Style::points});
        } else if (series.front().points.size() < 2'000) {
            series.front().points.push_back(point);
        }
    }
    if (is_empty(series)) return std::nullopt;
    const std::string named =
        scores.ranking.size() > most ? " Named are the best, and each next best that is clearly cheaper." : "";
    return with_caption(
        series_plot(series, {"Mean CPU time of a run (s)", {}, true}, {mean_deviation_heading(scores.results)}),
        "quality-against-time", "Quality against CPU time. Lower and further left is better." + named, scores,
        SIZE_MAX);
}

std::optional<Figure> convergence_figure(const Scores& scores, const TraceSource& traces) {
    constexpr std::size_t most = 6;
    std::vector<Series> series;
    for (const std::vector<const RunResult*>& runs : runs_by_rank(scores, most)) {
        Series own{short_name(scores, scores.ranking[series.size()]), mean_curve(scores.results, traces, runs),
                   Series::Style::steps};
        if (!own.points.empty() && own.points.back().first < 1.5 * own.points.front().first)
            own = {own.label, {own.points.back()}, Series::Style::points};
        series.push_back(std::move(own));
    }
    if (is_empty(series)) return std::nullopt;
    return with_caption(series_plot(series, {"CPU time (s)", {}, true},
                                    {"Mean " + scores.results.deviation_name() + " of the best so far (%)"}),
                        "convergence",
                        "Convergence, from when every run has a schedule. A curve that still falls at its end would "
                        "gain from more time.",
                        scores, most);
}

void add_best_schedules(Page& page, const Scores& scores, const StoreReader& store, const Catalog& catalog) {
    std::vector<const Score*> best;
    for (const Score& cell : scores.cells) {
        if (cell.best->unchecked) continue;
        if (best.empty() || best.back()->in_case != cell.in_case) best.push_back(&cell);
        if (cell.best->cost < best.back()->best->cost) best.back() = &cell;
    }
    if (best.empty()) return page.say("No run gave a schedule.");
    // The first, the middle and the last of those that are small enough to read; or else the smallest.
    const auto size_of = [&](const Score* cell) {
        return std::int64_t{scores.results.plan.cases[cell->in_case].jobs} *
               scores.results.plan.cases[cell->in_case].machines;
    };
    const std::int64_t limit = std::max<std::int64_t>(1'000, size_of(std::ranges::min(best, {}, size_of)));
    std::erase_if(best, [&](const Score* cell) { return size_of(cell) > limit; });
    if (best.size() > 3) best = {best.front(), best[best.size() / 2], best.back()};
    if (limit > 1'000) best.resize(1);
    for (const Score* cell : best) page.add(best_schedule(scores, *cell, store, catalog));
}

}  // namespace shoplab
