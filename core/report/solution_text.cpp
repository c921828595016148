#include "report/solution_text.hpp"

#include <fmt/format.h>

#include <tuple>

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
    document.add("operations", operations_to_node(instance.shop(), schedule));
    return to_readable_json(document);
}

std::string SolutionReport::to_svg() const {
    return gantt_svg(instance.shop(), schedule,
                     fmt::format("{}: {} {}", instance_name, instance.shop().objective.noun(),
                                 instance.shop().cost_scale().format(outcome.solution.cost)));
}

}  // namespace shoplab
