#include "report/noise_section.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "model/uncertainty.hpp"
#include "render/plots.hpp"

namespace shoplab {
namespace {

/// Of each entry of the plan, best first.
std::vector<const Score*> best_of_each_algorithm(const Scores& scores, std::size_t in_case) {
    constexpr std::size_t most = 8;
    std::vector<const Score*> cells;
    for (const Score& cell : scores.cells) {
        if (cell.in_case == in_case) cells.push_back(&cell);
    }
    std::ranges::stable_sort(cells, {}, [](const Score* cell) { return cell->best->cost; });
    const auto entry_of = [&](const Score* cell) {
        return scores.results.plan.configurations[cell->configuration].entry;
    };
    std::vector<const Score*> best;
    for (const Score* cell : cells) {
        if (best.size() < most && std::ranges::count(best, entry_of(cell), entry_of) == 0) best.push_back(cell);
    }
    return best;
}

/// The first, the middle and the last of those that are quick to measure; or else the smallest.
std::vector<std::size_t> noisy_cases_shown(const Scores& scores) {
    const std::vector<Case>& cases = scores.results.plan.cases;
    std::vector<std::size_t> shown;
    for (const Score& cell : scores.cells) {
        if (!cases[cell.in_case].statistic.empty() && (shown.empty() || shown.back() != cell.in_case))
            shown.push_back(cell.in_case);
    }
    if (shown.empty()) return shown;
    const auto size_of = [&](std::size_t in_case) {
        return std::int64_t{cases[in_case].jobs} * cases[in_case].machines;
    };
    const std::size_t smallest = std::ranges::min(shown, {}, size_of);
    std::erase_if(shown, [&](std::size_t in_case) { return size_of(in_case) > 2'000; });
    if (shown.size() > 3) return {shown.front(), shown[shown.size() / 2], shown.back()};
    return shown.empty() ? std::vector{smallest} : shown;
}

}  // namespace

void add_noise_section(Page& page, const Scores& scores, const StoreReader& store, const Catalog& catalog) {
    const Plan& plan = scores.results.plan;
    const std::vector<std::size_t> shown = noisy_cases_shown(scores);
    if (shown.empty()) return;
    Table table{
        "noise",
        "The best order of each algorithm, at the mean times and under noise",
        {"Instance", "Scenario", "Configuration", "At the mean times", "Expected", "Above (%)", "Deviation", "p90"}};
    table.notes.emplace_back("An order that is tight at the mean times loses most when they vary.");
    std::vector<Figure> figures;
    for (const std::size_t in_case : shown) {
        const Case& item = plan.cases[in_case];
        const InstancePointer instance =
            store.recipe(item).load(catalog, find_problem(catalog, Node::string(plan.problem)));
        const CostScale scale = instance->shop().cost_scale();
        std::vector<Series> curves;
        for (const Score* cell : best_of_each_algorithm(scores, in_case)) {
            const Encoding encoding = store.solution(cell->best->row);
            const Measurement measured = instance->uncertainty()->measure(encoding);
            const double planned = scale.units(instance->shop().cost_of(instance->decode(encoding)));
            table.rows.push_back(
                {item.instance, item.scenario, plan.configurations[cell->configuration].name,
                 Cell::significant(planned, 6), Cell::significant(measured.mean, 6),
                 Cell::fixed(planned > 0 ? std::optional{percent_above(measured.mean, planned, 1)} : std::nullopt, 2),
                 Cell::significant(measured.deviation, 3), Cell::significant(measured.percentile(90), 6)});
            Series& curve = curves.emplace_back(
                Series{shorten(plan.entry_of(cell->configuration).label, 30), {}, Series::Style::steps});
            for (int number = 1; number < 100; ++number) curve.points.emplace_back(measured.percentile(number), number);
        }
        const std::string name = item.instance + (plan.scenarios.keys().empty() ? "" : " (" + item.scenario + ")");
        Figure& figure = figures.emplace_back(
            series_plot(curves, {capitalised(item.objective.noun())}, Axis::of_shares("Samples at or below it (%)")));
        figure.name = fmt::format("noise-{}", figures.size());
        figure.caption = fmt::format(
            "The {} of each algorithm's best order on {}, with the noise {}. A curve further left is better, and a "
            "steeper one is more predictable.",
            item.objective.noun(), name, instance->uncertainty()->describe());
    }
    page.add(Page::Heading::folded("Under noise"));
    page.add(std::move(table));
    for (Figure& figure : figures) page.add(std::move(figure));
}

}  // namespace shoplab
