#include "analysis/profiles.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stats/distributions.hpp"

namespace shoplab {
namespace {

/// Deviations that agree so far are equal: means of the same costs in another order may differ in their last bits.
constexpr double same_deviation = 1e-9;

/// Steps of under 0.2% join the next, so that a staircase has at most 500.
Staircase staircase_of(std::vector<double> values, std::size_t total) {
    std::ranges::sort(values);
    Staircase stairs;
    for (std::size_t index = 0; index < values.size(); ++index) {
        const bool is_last = index + 1 == values.size();
        if (!is_last && values[index + 1] - values[index] <= 1e-12 * std::abs(values[index])) continue;
        const double share = 100 * static_cast<double>(index + 1) / static_cast<double>(total);
        if (is_last || stairs.empty() || share - stairs.back().second >= 0.2) stairs.emplace_back(values[index], share);
    }
    return stairs;
}

}  // namespace

Staircase performance_profile(const Scores& scores, std::size_t configuration) {
    const Results& results = scores.results;
    const auto mean_of = [&](const Score& cell) { return *(results.by_rdi ? cell.deviation : cell.cost).value(); };
    std::vector<double> least(results.plan.cases.size(), INFINITY);
    for (const Score& cell : scores.cells) least[cell.in_case] = std::min(least[cell.in_case], mean_of(cell));
    std::vector<bool> has_run(least.size());
    for (const RunResult& run : results.runs) has_run[results.plan.slot(run.index).in_case] = true;

    std::vector<double> values;
    for (const Score& cell : scores.cells) {
        if (cell.configuration != configuration) continue;
        const double best = least[cell.in_case];
        const double above =
            results.by_rdi ? mean_of(cell) - best
                           : percent_above(mean_of(cell), best, results.plan.cases[cell.in_case].cost_scale.tick());
        const double exact = above < same_deviation ? 0 : above;
        values.push_back(results.by_rdi ? exact : 1 + (exact / 100));
    }
    return staircase_of(std::move(values), std::ranges::count(has_run, true));
}

Staircase target_profile(const Results& results, std::size_t configuration, double target, const TraceSource& traces) {
    const auto reaches = [&](std::size_t in_case, Cost cost) {
        return results.deviation(in_case, cost).value_or(INFINITY) <= target + same_deviation;
    };
    std::size_t total = 0;
    std::vector<const RunResult*> reaching;
    std::vector<std::int64_t> rows;
    for (const RunResult& run : results.runs) {
        const Slot slot = results.plan.slot(run.index);
        if (slot.configuration != configuration) continue;
        ++total;
        if (run.ok && reaches(slot.in_case, run.cost)) rows.push_back(reaching.emplace_back(&run)->row);
    }
    const std::vector<Trace> stored = traces(configuration, rows);
    std::vector<double> times;
    for (std::size_t index = 0; index < reaching.size(); ++index) {
        const std::size_t in_case = results.plan.slot(reaching[index]->index).in_case;
        const auto first =
            std::ranges::find_if(stored[index], [&](const Improvement& item) { return reaches(in_case, item.cost); });
        times.push_back(first != stored[index].end() ? first->cpu_seconds : reaching[index]->time_to_best);
    }
    return staircase_of(std::move(times), total);
}

double usual_target(const Results& results, const std::vector<std::size_t>& configurations) {
    std::vector<double> deviations;
    for (const RunResult& run : results.runs) {
        if (std::ranges::count(configurations, results.plan.slot(run.index).configuration) == 0) continue;
        if (const auto deviation = results.deviation(run)) deviations.push_back(*deviation);
    }
    if (deviations.empty()) return 0;
    const auto median = deviations.begin() + ((std::ssize(deviations) - 1) / 2);
    std::ranges::nth_element(deviations, median);
    if (*median == 0) return 0;
    const double scale = std::pow(10, -std::floor(std::log10(std::abs(*median))));
    return std::ceil((*median * scale) - same_deviation) / scale;
}

std::optional<RankDiagram> rank_diagram(const Recommendation& recommendation, double alpha, std::size_t most) {
    const stats::Comparison& comparison = recommendation.comparison;
    const stats::CompleteBlocks& table = recommendation.table;
    if (!comparison.friedman) return std::nullopt;
    const std::vector<double>& ranks = comparison.friedman->mean_ranks;
    std::vector<std::size_t> order(ranks.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t index) { return ranks[index]; });
    order.resize(std::min(order.size(), most));

    const auto differ = [&](std::size_t first, std::size_t second) {
        return comparison.family->verdict({table.gapped[order[first]], table.gapped[order[second]]}) !=
               stats::PairFamily::Verdict::tied;
    };
    RankDiagram diagram;
    // `first` is where the longest stretch that ends at `last` begins.
    for (std::size_t first = 0, last = 0; last < order.size(); ++last) {
        diagram.configurations.push_back(table.treatments[order[last]]);
        diagram.mean_ranks.push_back(ranks[order[last]]);
        for (std::size_t other = first; other < last; ++other) first = differ(other, last) ? other + 1 : first;
        if (first == last) continue;
        if (!diagram.ties.empty() && diagram.ties.back().first == first) diagram.ties.pop_back();
        diagram.ties.emplace_back(first, last);
    }
    constexpr double endless_df = 1e7;
    const auto count = static_cast<double>(ranks.size());
    diagram.critical_difference = stats::range_critical(alpha, count, endless_df) *
                                  std::sqrt(count * (count + 1) / (12 * static_cast<double>(comparison.blocks)));
    return diagram;
}

HeadToHead::HeadToHead(const Scores& scores, std::size_t first, std::size_t second) {
    std::map<std::size_t, std::pair<std::optional<double>, std::optional<double>>> by_case;
    for (const Score& cell : scores.cells) {
        if (cell.configuration == first) by_case[cell.in_case].first = cell.deviation.value();
        if (cell.configuration == second) by_case[cell.in_case].second = cell.deviation.value();
    }
    for (const auto& [in_case, means] : by_case) {
        if (!means.first || !means.second) {
            unpaired += means.first || means.second ? 1 : 0;
            continue;
        }
        points.push_back({in_case, *means.first, *means.second});
        const double lead = *means.second - *means.first;
        ++(std::abs(lead) < same_deviation ? ties : lead > 0 ? wins : losses);
    }
}

std::vector<RaceRound> rounds_of(const RaceRecord& race) {
    std::map<int, int> first_steps;
    for (const RaceRecord::Entrant& entrant : race.entrants) first_steps[entrant.round] = entrant.entered;
    std::vector<RaceRound> rounds;
    for (auto round = first_steps.begin(); round != first_steps.end(); ++round) {
        const int last_step = std::next(round) != first_steps.end() ? std::next(round)->second : INT32_MAX;
        RaceRound counts{.raced = rounds.empty() ? 0 : rounds.back().survived};
        for (const RaceRecord::Entrant& entrant : race.entrants) {
            counts.drawn += entrant.round == round->first ? 1 : 0;
            counts.survived +=
                entrant.round <= round->first && (entrant.fate == RaceRecord::Fate::alive || entrant.left > last_step)
                    ? 1
                    : 0;
        }
        counts.raced += counts.drawn;
        rounds.push_back(counts);
    }
    return rounds;
}

}  // namespace shoplab
