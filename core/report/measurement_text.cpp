#include "report/measurement_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include <utility>
#include "base/text.hpp"

namespace shoplab {
namespace {

constexpr std::array shown_percentiles{5, 25, 50, 75, 90, 95, 99};

}  // namespace

std::vector<std::pair<std::string, std::string>> measurement_lines(const Instance& instance,
                                                                   const Measurement& measurement) {
    const Uncertainty& noise = *instance.uncertainty();
    const Shop& shop = instance.shop();
    // Digits below a hundredth of the deviation would be noise.
    const int decimals = measurement.deviation > 0
                             ? std::clamp(2 - static_cast<int>(std::floor(std::log10(measurement.deviation))), 0, 12)
                             : shop.cost_scale().decimals;
    const auto number = [&](double value) { return format_fixed(value, decimals); };
    std::vector<std::string> percentiles;
    for (const int shown : shown_percentiles)
        percentiles.push_back(fmt::format("p{} {}", shown, number(measurement.percentile(shown))));
    std::vector<std::pair<std::string, std::string>> lines{
        {"noise", noise.describe()},
        {"cost", fmt::format("{} ± {} (the {} of the {}, with its 95% interval on {} fresh samples)",
                             noise.cost_scale().format(measurement.cost), format_fixed(measurement.error, decimals + 1),
                             noise.statistic(), shop.objective.noun(), measurement.samples)},
        {"spread",
         fmt::format("mean {}, standard deviation {}", number(measurement.mean), number(measurement.deviation))},
        {"percentiles", join(percentiles)}};
    const char* key = "on time";
    for (int job = 0; job < std::ssize(measurement.on_time); ++job) {
        if (shop.dates.due(job) != never)
            lines.emplace_back(std::exchange(key, ""),
                               fmt::format("{:5.1f}%  {}", 100 * measurement.on_time[job], shop.jobs[job]));
    }
    return lines;
}

Node measurement_to_node(const Instance& instance, const Measurement& measurement) {
    Node node = Node::map({{"noise", Node::string(instance.uncertainty()->describe())},
                           {"statistic", Node::string(instance.uncertainty()->statistic())},
                           {"count", Node::integer(measurement.samples)},
                           {"mean", Node::real(measurement.mean)},
                           {"deviation", Node::real(measurement.deviation)}});
    for (const int shown : shown_percentiles)
        node.add(fmt::format("p{}", shown), Node::real(measurement.percentile(shown)));
    Node on_time = Node::map();
    for (std::size_t job = 0; job < measurement.on_time.size(); ++job)
        on_time.add(instance.shop().jobs[job], Node::real(measurement.on_time[job]));
    if (!measurement.on_time.empty()) node.add("on_time", std::move(on_time));
    return node;
}

}  // namespace shoplab
