#include "report/solution_text.hpp"

#include <fmt/format.h>

#include <tuple>

#include <array>
#include <utility>
#include "base/text.hpp"
#include "formats/job_order.hpp"
#include "formats/schedule_file.hpp"
#include "io/document.hpp"
#include "render/gantt.hpp"

namespace shoplab {
namespace {

/// The order for which `evaluate` gives the solution's cost, if there is one.
std::optional<std::string> order_text(const Instance& instance, const Solution& solution) try {
    constexpr int most_jobs = 1'000;
    if (instance.job_count() > most_jobs) return std::nullopt;
    const std::string text = format_job_order(instance.shop(), instance.order_of(solution.encoding));
    const Schedule again =
        instance.decode(instance.encode_job_order(read_job_order(instance.shop(), Node::string(text))));
    return instance.shop().cost_of(again) == solution.cost ? std::optional{text} : std::nullopt;
} catch (const std::exception&) {
    return std::nullopt;  // The order alone is infeasible.
}

std::string cost_text(const Timetable& timetable, Objective objective) {
    return objective.scale(timetable.shop).format(objective.cost_of(timetable.shop, timetable.completions));
}

/// The costs under all objectives, in two lines: those of due dates are the second.
std::array<std::string, 2> all_costs(const Timetable& timetable) {
    std::array<std::vector<std::string>, 2> parts;
    for (const Objective objective : Objective::all())
        parts[objective.needs_due_dates() ? 1 : 0].push_back(objective.name() + " " + cost_text(timetable, objective));
    return {join(parts[0]), join(parts[1]) + (timetable.shop.dates.dues.empty() ? " (no due dates)" : "")};
}

std::vector<std::string> late_job_lines(const Timetable& timetable) {
    constexpr std::size_t most = 50;
    const Shop& shop = timetable.shop;
    if (shop.dates.dues.empty()) return {};
    const std::vector<int> late = timetable.late_jobs();
    std::vector<std::string> lines{late.empty() ? "none" : fmt::format("{} of {}", late.size(), shop.jobs.size())};
    for (std::size_t index = 0; index < std::min(late.size(), most); ++index) {
        const int job = late[index];
        lines.push_back(fmt::format("{} by {} (due {}, ends {})", shop.jobs[job],
                                    shop.scale.format(timetable.lateness(job)), shop.scale.format(shop.dates.due(job)),
                                    shop.scale.format(timetable.completions[job])));
    }
    if (late.size() > most)
        lines.push_back(fmt::format("and {} more, which --json and --dispatch have too", late.size() - most));
    return lines;
}

}  // namespace

std::string SolutionReport::to_text() const {
    const Solution& solution = outcome.solution;
    const CostScale scale = instance.shop().cost_scale();
    std::string out;
    const std::string noun = instance.shop().objective.noun();
    const auto line = [&](const std::string& key, const std::string& value) {
        out += fmt::format("{:<{}} {}\n", key, std::max<std::size_t>(noun.size(), 12), trim(one_line(value)));
    };
    const auto beside = [&](Cost other) {
        const double above = other == Cost{} ? 0 : percent_above(solution.cost, other);
        return scale.format(other) + (above != 0 ? fmt::format(" (the {} is {:.2f}% {})", noun, std::abs(above),
                                                               above > 0 ? "above" : "below")
                                                 : "");
    };
    line("instance", fmt::format("{} ({}, n = {}, m = {})", instance_name, problem.name, instance.job_count(),
                                 instance.machine_count()));
    if (!reading.empty()) line("read", reading);
    if (algorithm != nullptr) line("algorithm", algorithm->name + " " + settings.describe());
    line(noun, scale.format(solution.cost) + (solution.cost == solution.lower_bound ? " (optimal)" : ""));
    line("lower bound", beside(solution.lower_bound));
    if (const auto known = problem.best_known ? problem.best_known(instance) : std::nullopt)
        line("best known", beside(*known));
    if (algorithm != nullptr) {
        line("effort",
             fmt::format("{} in {:.3f} CPU seconds; the best after {:.3f}", count_of(solution.iterations, "iteration"),
                         outcome.cpu_seconds, outcome.time_to_best));
        for (std::size_t index = 0; index < solution.measures.size(); ++index)
            line(algorithm->measures[index], fmt::format("{:.6g}", solution.measures[index]));
    }

    const Timetable timetable{instance.shop(), schedule};
    const std::array<std::string, 2> costs = all_costs(timetable);
    line("all costs", costs[0]);
    line("", costs[1]);

    const char* key = "late jobs";
    for (const std::string& text : late_job_lines(timetable)) line(std::exchange(key, ""), text);
    if (const auto order = order_text(instance, solution)) line("order", *order);
    return out;
}

std::string SolutionReport::to_json() const {
    const Solution& solution = outcome.solution;
    const CostScale scale = instance.shop().cost_scale();
    const auto seconds = [](double value) { return Node::bare(format_fixed(value, 6)); };
    Node document = Node::map({{"format", Node::integer(schedule_format)},
                               {"problem", Node::string(problem.name)},
                               {"instance", Node::string(instance_name)},
                               {"algorithm", Node::string(algorithm != nullptr ? algorithm->name : "evaluate")},
                               {"parameters", settings.to_node()},
                               {"seed", Node::bare(std::to_string(seed))},
                               {"makespan", Node::time(outcome.makespan, instance.shop().scale)},
                               {"lower_bound", Node::bare(scale.format(solution.lower_bound))},
                               {"optimal", Node::flag(solution.cost == solution.lower_bound)},
                               {"iterations", Node::integer(solution.iterations)},
                               {"cpu_seconds", seconds(outcome.cpu_seconds)},
                               {"wall_seconds", seconds(outcome.wall_seconds)},
                               {"time_to_best", seconds(outcome.time_to_best)}});
    for (std::size_t index = 0; index < solution.measures.size(); ++index)
        document.add(algorithm->measures[index], Node::real(solution.measures[index]));
    const Shop& shop = instance.shop();
    const Timetable timetable{shop, schedule};
    Node costs = Node::map();
    for (const Objective objective : Objective::all())
        costs.add(objective.name(), Node::bare(cost_text(timetable, objective)));
    Node late = Node::list();
    for (const int job : timetable.late_jobs()) {
        late.push(Node::map({{"job", Node::string(shop.jobs[job])},
                             {"due", Node::time(shop.dates.due(job), shop.scale)},
                             {"end", Node::time(timetable.completions[job], shop.scale)},
                             {"late_by", Node::time(timetable.lateness(job), shop.scale)}}));
    }
    document.add("objective", Node::string(shop.objective.name()));
    document.add("cost", Node::bare(scale.format(solution.cost)));
    document.add("costs", std::move(costs));
    if (!shop.dates.dues.empty()) document.add("late_jobs", std::move(late));
    document.add("operations", operations_to_node(instance.shop(), schedule));
    return to_readable_json(document);
}

std::vector<Canvas> SolutionReport::to_gantt() const {
    return gantt_chart(Timetable::of(instance, schedule),
                       fmt::format("{}: {} {}", instance_name, instance.shop().objective.noun(),
                                   instance.shop().cost_scale().format(outcome.solution.cost)));
}

}  // namespace shoplab
