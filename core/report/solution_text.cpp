#include "report/solution_text.hpp"

#include <fmt/format.h>

#include <tuple>

#include "base/text.hpp"
#include "formats/schedule_file.hpp"
#include "io/document.hpp"
#include "render/gantt.hpp"

namespace shoplab {
namespace {

/// The jobs by the start of their first step.
std::vector<std::string> entry_order(const Shop& shop, Schedule schedule) {
    std::erase_if(schedule, [](const Operation& operation) { return operation.step > 0; });
    std::ranges::stable_sort(schedule, {}, &Operation::start);
    std::vector<std::string> names;
    for (const Operation& operation : schedule) names.push_back(shop.jobs[operation.job]);
    return names;
}

}  // namespace

std::string SolutionReport::to_text() const {
    const Solution& solution = outcome.solution;
    const CostScale scale = instance.shop().cost_scale();
    std::string out;
    const auto line = [&](const std::string& key, const std::string& value) {
        out += fmt::format("{:<12} {}\n", key, trim(one_line(value)));
    };
    const std::string noun = instance.shop().objective.noun();
    const auto beside = [&](Cost other) {
        const double above = percent_above(solution.cost, other);
        return scale.format(other) + (above != 0 ? fmt::format(" (the {} is {:.2f}% {})", noun, std::abs(above),
                                                               above > 0 ? "above" : "below")
                                                 : "");
    };
    line("instance", fmt::format("{} ({}, n = {}, m = {})", instance_name, problem.name, instance.job_count(),
                                 instance.machine_count()));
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
    if (instance.job_count() <= 1000) line("order", join(entry_order(instance.shop(), schedule), ","));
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
    document.add("operations", operations_to_node(instance.shop(), schedule));
    return to_readable_json(document);
}

std::string SolutionReport::to_svg() const {
    return gantt_svg(instance.shop(), schedule,
                     fmt::format("{}: {} {}", instance_name, instance.shop().objective.noun(),
                                 instance.shop().cost_scale().format(outcome.solution.cost)));
}

}  // namespace shoplab
