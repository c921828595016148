#include "report/race_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/profiles.hpp"
#include "base/text.hpp"
#include "model/instance.hpp"
#include "render/plots.hpp"
#include "render/table.hpp"

namespace shoplab {
namespace {

Figure course_figure(const RaceRecord& race) {
    std::vector<int> entered(race.steps + 1);
    std::vector<int> left(race.steps + 1);
    for (const RaceRecord::Entrant& entrant : race.entrants) {
        ++entered[entrant.entered];
        if (entrant.fate != RaceRecord::Fate::alive) ++left[entrant.left];
    }
    Series series{"", {}, Series::Style::steps};
    for (int step = 0, alive = 0; step <= race.steps; ++step) {
        alive -= left[step];
        if (step > 0) series.points.emplace_back(step, alive);
        if (entered[step] > 0) series.points.emplace_back(step, alive += entered[step]);
    }
    Figure figure = series_plot({series}, {.label = "Step (blocks)", .counts = true},
                                {.label = "Configurations in the race", .counts = true});
    figure.name = "race";
    figure.caption = std::string{"The survivors after each step. The line falls where a test dropped some"} +
                     (race.sampled ? ", and rises where a round drew new ones." : ".");
    return figure;
}

Axis round_axis(std::size_t rounds) { return {"Round", numbered_names("", static_cast<int>(rounds))}; }

Figure rounds_figure(const std::vector<RaceRound>& rounds) {
    std::vector<Series> series{{"raced"}, {"newly drawn"}, {"survived"}};
    for (std::size_t index = 0; index < rounds.size(); ++index) {
        series[0].points.emplace_back(index, rounds[index].raced);
        series[1].points.emplace_back(index, rounds[index].drawn);
        series[2].points.emplace_back(index, rounds[index].survived);
    }
    Figure figure = series_plot(series, round_axis(rounds.size()), {.label = "Configurations", .counts = true});
    figure.name = "race-rounds";
    figure.caption =
        "The survivors by round. Each round races newly drawn configurations against the survivors of the one before; "
        "the last count is at the end of the race.";
    return figure;
}

/// Numbers stand on a scale, which is logarithmic if they crowd at the low end of a wide range. Words get a row each.
Axis value_axis_of(const std::string& factor, const std::vector<std::string>& levels) {
    Axis axis{factor};
    std::vector<double> numbers;
    for (const std::string& level : levels) {
        if (const auto number = parse_real(level)) numbers.push_back(*number);
    }
    if (numbers.size() < levels.size()) {
        for (const std::string& level : levels) {
            if (std::ranges::count(axis.categories, level) == 0) axis.categories.push_back(level);
        }
        return axis;
    }
    std::ranges::sort(numbers);
    axis.logarithmic = numbers.front() > 0 && numbers.back() > 30 * numbers.front() &&
                       numbers[numbers.size() / 2] < 0.25 * numbers.back();
    axis.counts = !axis.logarithmic && numbers.front() >= 0 && numbers.front() <= 0.3 * numbers.back() &&
                  std::ranges::all_of(numbers, [](double number) { return number == std::floor(number); });
    return axis;
}

/// `entry` is null for the choice of the algorithm.
std::optional<Figure> samples_figure(const Plan& plan, const Entry* entry, const std::string& factor,
                                     std::size_t rounds) {
    constexpr std::size_t most_points = 1'000;
    const RaceRecord& race = *plan.race;
    std::vector<std::size_t> configurations;
    std::vector<std::string> levels;
    for (std::size_t index = 0; index < race.entrants.size(); ++index) {
        const std::string* level =
            entry == nullptr || &plan.entry_of(index) == entry ? plan.find(index, factor) : nullptr;
        if (level == nullptr) continue;
        configurations.push_back(index);
        levels.push_back(*level);
    }
    if (levels.empty()) return std::nullopt;
    const Axis y = value_axis_of(factor, levels);
    const std::size_t stride = (levels.size() + most_points - 1) / most_points;
    std::vector<Series> series{{"dropped", {}, Series::Style::cloud},
                               {"survivor", {}, Series::Style::points},
                               {"winner", {}, Series::Style::points}};
    if (race.ending == RaceRecord::Ending::none) series[2].label = "in the lead";
    for (std::size_t at = 0; at < levels.size(); ++at) {
        const RaceRecord::Entrant& entrant = race.entrants[configurations[at]];
        const bool wins = !race.survivors.empty() && race.survivors.front() == configurations[at];
        const int kind = wins ? 2 : entrant.fate == RaceRecord::Fate::alive ? 1 : 0;
        if (kind == 0 && at % stride != 0) continue;
        // Equal values are spread sideways, by multiples of the golden ratio, so that each can be seen.
        const double spread = 0.6 * (std::fmod(0.5 + (0.618034 * static_cast<double>(at)), 1) - 0.5);
        const double value =
            y.categories.empty()
                ? *parse_real(levels[at])
                : static_cast<double>(std::ranges::find(y.categories, levels[at]) - y.categories.begin());
        const double lift = (0.1 * static_cast<double>(at % 5)) - 0.2;
        series[kind].points.emplace_back(std::round(100 * (entrant.round - 1 + spread)) / 100,
                                         y.categories.empty() ? value : std::round(10 * (value + lift)) / 10);
        series[kind].names.push_back(fmt::format("round {}: {}", entrant.round, levels[at]));
    }
    Figure figure = series_plot(series, round_axis(rounds), y);
    const bool names_entry = entry != nullptr && plan.entries.size() > 1;
    figure.name = "sampled-" + (names_entry ? slug(entry->label) + "-" : "") + slug(factor);
    figure.caption = fmt::format(
        "The values of {}{} that each round drew{}. If they gather round one value, that matters; if they stay spread, "
        "it does not.",
        factor, names_entry ? " for " + entry->label : "",
        stride > 1 ? fmt::format(", one in {} of them", stride) : "");
    return figure;
}

}  // namespace

std::vector<Figure> race_figures(const Plan& plan) {
    constexpr std::size_t most_figures = 24;
    const RaceRecord& race = *plan.race;
    if (race.steps == 0) return {};
    std::vector<Figure> figures{course_figure(race)};
    if (!race.sampled) return figures;
    const std::vector<RaceRound> rounds = rounds_of(race);
    figures.push_back(rounds_figure(rounds));
    const auto add = [&](const Entry* entry, const std::string& factor) {
        if (figures.size() == most_figures) return;
        if (auto figure = samples_figure(plan, entry, factor, rounds.size())) figures.push_back(std::move(*figure));
    };
    if (plan.entries.size() > 1) add(nullptr, "algorithm");
    for (const Entry& entry : plan.entries) {
        for (const std::string& factor : entry.factors) add(&entry, factor);
    }
    return figures;
}

}  // namespace shoplab
