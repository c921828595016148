#include "analysis/scores.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace shoplab {

void Tally::add(const Tally& part) {
    runs += part.runs;
    optimal += part.optimal;
    deviation.add(part.deviation.value());
    cost.add(part.cost.value());
    above_known.add(part.above_known.value());
    gap.add(part.gap.value());
    cpu_seconds.add(part.cpu_seconds.value());
    time_to_best.add(part.time_to_best.value());
}

Scores::Scores(const Results& of) : results{of}, totals(of.plan.configurations.size()) {
    if (of.plan.objectives().size() > 1) throw std::logic_error{"costs of unlike objectives have no mean"};
    for (const RunResult& run : results.runs) {
        if (!run.ok) continue;
        const Slot slot = results.plan.slot(run.index);
        if (cells.empty() || cells.back().in_case != slot.in_case || cells.back().configuration != slot.configuration) {
            cells.push_back({{}, slot.in_case, slot.configuration, &run});
        }
        Score& cell = cells.back();
        const Cost bound = results.cases[slot.in_case].lower_bound;
        ++cell.runs;
        const Case& item = results.plan.cases[slot.in_case];
        cell.optimal += run.cost == bound && !run.unchecked && item.has_bound() ? 1 : 0;
        cell.deviation.add(results.deviation(slot.in_case, run.cost));
        cell.cost.add(item.cost_scale.units(run.cost));
        if (item.has_bound()) cell.gap.add(percent_above(run.cost, bound));
        if (item.best_known > Cost{}) cell.above_known.add(percent_above(run.cost, *item.best_known));
        cell.cpu_seconds.add(run.cpu_seconds);
        cell.time_to_best.add(run.time_to_best);
        if (run.cost < cell.best->cost) cell.best = &run;
    }
    for (const Score& cell : cells) totals[cell.configuration].add(cell);
    for (std::size_t configuration = 0; configuration < totals.size(); ++configuration) {
        if (totals[configuration].runs > 0) ranking.push_back(configuration);
    }
    std::ranges::stable_sort(ranking, {}, [&](std::size_t configuration) {
        return totals[configuration].deviation.value().value_or(INFINITY);
    });
}

bool Scores::is_level() const {
    std::vector<std::size_t> counts(results.plan.cases.size());
    for (const Score& cell : cells) ++counts[cell.in_case];
    return std::ranges::all_of(counts, [&](std::size_t count) { return count == 0 || count == ranking.size(); });
}

Grouping::Grouping(const Plan& plan, std::vector<std::string> by) : columns{std::move(by)} {
    // A value sorts by its number, or else by where it first occurs.
    using Key = std::vector<std::pair<double, std::size_t>>;
    std::vector<std::map<std::string, std::size_t>> first_seen(columns.size());
    std::map<Key, std::vector<std::string>> sorted;
    std::vector<Key> keys;
    for (const Case& item : plan.cases) {
        Key& key = keys.emplace_back();
        std::vector<std::string> values;
        for (std::size_t column = 0; column < columns.size(); ++column) {
            const std::string* value = item.find(columns[column]);
            const std::string& text = values.emplace_back(value != nullptr ? *value : "none");
            key.emplace_back(parse_real(text).value_or(INFINITY),
                             first_seen[column].emplace(text, first_seen[column].size()).first->second);
        }
        sorted.emplace(key, std::move(values));
    }
    std::map<Key, std::size_t> numbers;
    for (auto& [key, values] : sorted) {
        numbers[key] = groups.size();
        groups.push_back(std::move(values));
    }
    for (const Key& key : keys) group_of.push_back(numbers[key]);
}

std::string Grouping::label(std::size_t group) const {
    std::vector<std::string> parts;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const bool bare = columns[column] == "instance" || columns[column] == "scenario";
        parts.push_back((bare ? "" : columns[column] + "=") + groups[group][column]);
    }
    return join(parts, " ");
}

std::vector<Grouping> groupings_of(const Plan& plan) {
    std::vector<Grouping> groupings;
    for (const std::vector<std::string>& columns : plan.presentation.groupings) groupings.emplace_back(plan, columns);
    if (!groupings.empty()) return groupings;
    for (const std::vector<std::string>& columns : {std::vector<std::string>{"scenario"}, {"n", "m"}}) {
        if (Grouping grouping{plan, columns}; grouping.groups.size() > 1) groupings.push_back(std::move(grouping));
    }
    return groupings;
}

}  // namespace shoplab
