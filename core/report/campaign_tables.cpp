#include "report/campaign_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "plan/workload.hpp"
#include "report/study_text.hpp"

namespace shoplab {
namespace {

/// The published ARPD of a configuration in a group: its keys name all columns of the group, and no others of a case.
Cell published_arpd(const Results& results, std::size_t configuration, const std::vector<std::string>& columns = {},
                    const std::vector<std::string>& values = {}) {
    const Plan& plan = results.plan;
    if (results.by_rdi) return {};
    for (const PublishedValue& published : plan.presentation.arpd) {
        const auto matches = [&](const Settings::Entry& key) {
            if (key.name == "objective") return key.value == plan.cases.front().objective.name();
            const auto column = std::ranges::find(columns, key.name);
            const std::string* value =
                column != columns.end() ? &values[column - columns.begin()] : plan.find(configuration, key.name);
            return value != nullptr && same_value(*value, key.value);
        };
        const auto is_named = [&](const std::string& column) { return published.keys.find(column) != nullptr; };
        if (std::ranges::all_of(published.keys.entries(), matches) && std::ranges::all_of(columns, is_named))
            return Cell::fixed(published.value, 2);
    }
    return {};
}

/// Where RDI is used, the bound is often 0 and no percentage of it means anything. The mean cost takes its place.
void add_tally_header(const Results& results, Table& table) {
    table.header.insert(table.header.end(), {"Runs", mean_deviation_heading(results), "Published",
                                             results.by_rdi ? "Mean " + results.plan.cost_noun() : "Above bound (%)",
                                             "Optimal", "CPU (s)", "To best (s)", "Above best known (%)"});
}

void add_tally(const Results& results, const Tally& tally, Cell published, std::vector<Cell>& row) {
    row.insert(row.end(),
               {Cell::count(tally.runs), Cell::fixed(tally.deviation.value(), 3), std::move(published),
                results.by_rdi ? Cell::significant(tally.cost.value(), 5) : Cell::fixed(tally.gap.value(), 3),
                results.plan.cases.front().has_bound() ? Cell::count(tally.optimal) : Cell{},
                Cell::significant(tally.cpu_seconds.value(), 3), Cell::significant(tally.time_to_best.value(), 3),
                results.by_rdi ? Cell::fixed(tally.above_known.value(), 3) : Cell{}});
}

void finish(Table& table, const Scores& scores) {
    table.drop_empty_columns();
    const std::string& source = scores.results.plan.presentation.source;
    const bool cites = std::ranges::any_of(
        table.header, [](const std::string& heading) { return lower_case(heading).ends_with("published"); });
    if (cites && !source.empty()) table.notes.push_back("Published: " + source);
    if (std::ranges::count(table.header, "Above best known (%)") > 0)
        table.notes.emplace_back("Above best known is a mean over the instances whose best-known value is above 0.");
    if (!scores.is_level()) table.notes.emplace_back("Runs are missing, so not all means cover the same instances.");
}

/// By group and configuration.
std::map<std::pair<std::size_t, std::size_t>, Tally> tally_groups(const Scores& scores, const Grouping& grouping) {
    std::map<std::pair<std::size_t, std::size_t>, Tally> tallies;
    for (const Score& cell : scores.cells) tallies[{grouping.group_of[cell.in_case], cell.configuration}].add(cell);
    return tallies;
}

const PublishedValue* published_cost(const Plan& plan, const Score& cell,
                                     const std::vector<const PublishedValue*>& candidates) {
    for (const PublishedValue* published : candidates) {
        const auto matches = [&](const Settings::Entry& key) {
            const std::string* value = plan.cases[cell.in_case].find(key.name);
            if (value == nullptr) value = plan.find(cell.configuration, key.name);
            return value != nullptr && same_value(*value, key.value);
        };
        if (published->keys.find("objective") == nullptr && plan.cases[cell.in_case].objective != Objective{}) continue;
        if (std::ranges::all_of(published->keys.entries(), matches)) return published;
    }
    return nullptr;
}

}  // namespace

Table summary_table(const Scores& scores) {
    const Plan& plan = scores.results.plan;
    Table table{"summary",
                scores.results.by_rdi ? fmt::format("ARDI: the mean relative deviation index of the {}, from 0 (an "
                                                    "instance's best run) to 100 (its worst)",
                                                    plan.cost_noun())
                                      : "ARPD (average relative percentage deviation): the mean percentage above " +
                                            describe_reference(plan),
                {"Rank", "Configuration"}};
    add_tally_header(scores.results, table);
    for (const std::size_t configuration : scores.ranking) {
        table.rows.push_back({Cell::count(table.rows.size() + 1), plan.configurations[configuration].name});
        add_tally(scores.results, scores.totals[configuration], published_arpd(scores.results, configuration),
                  table.rows.back());
    }
    finish(table, scores);
    return table;
}

std::optional<Table> arpd_table(const Scores& scores, const Grouping& grouping) {
    constexpr std::size_t most_columns = 12;
    const Plan& plan = scores.results.plan;
    const bool groups_across = grouping.groups.size() < scores.ranking.size();
    const std::size_t across = std::min(grouping.groups.size(), scores.ranking.size());
    if (across > most_columns || across == 0) return std::nullopt;
    const auto tallies = tally_groups(scores, grouping);
    std::vector<double> least(grouping.groups.size(), INFINITY);
    for (const auto& [key, tally] : tallies)
        least[key.first] = std::min(least[key.first], tally.deviation.value().value_or(INFINITY));

    const auto name = [&](bool of_group, std::size_t index) {
        return of_group ? grouping.label(index) : plan.configurations[scores.ranking[index]].name;
    };
    const std::string by = join(grouping.columns);
    const std::string heading = mean_deviation_heading(scores.results);
    Table table{slug(heading) + "-by-" + slug(by), heading + " by " + by, {groups_across ? "Configuration" : by}};
    for (std::size_t column = 0; column < across; ++column) {
        table.header.insert(table.header.end(),
                            {name(groups_across, column), name(groups_across, column) + " published"});
    }
    for (std::size_t line = 0; line < std::max(grouping.groups.size(), scores.ranking.size()); ++line) {
        std::vector<Cell>& row = table.rows.emplace_back(1, name(!groups_across, line));
        for (std::size_t column = 0; column < across; ++column) {
            const std::size_t group = groups_across ? column : line;
            const std::size_t configuration = scores.ranking[groups_across ? line : column];
            const auto tally = tallies.find({group, configuration});
            const std::optional<double> arpd = tally == tallies.end() ? std::nullopt : tally->second.deviation.value();
            row.emplace_back(Cell::fixed(arpd, 3)).strong = scores.ranking.size() > 1 && arpd == least[group];
            row.push_back(published_arpd(scores.results, configuration, grouping.columns, grouping.groups[group]));
        }
    }
    finish(table, scores);
    return table;
}

Table detail_table(const Scores& scores, const Grouping& grouping) {
    const Plan& plan = scores.results.plan;
    const std::string by = join(grouping.columns);
    Table table{"details-by-" + slug(by), "Means by " + by, grouping.columns};
    table.header.emplace_back("Configuration");
    add_tally_header(scores.results, table);
    for (const auto& [key, tally] : tally_groups(scores, grouping)) {
        const std::vector<std::string>& values = grouping.groups[key.first];
        std::vector<Cell>& row = table.rows.emplace_back(values.begin(), values.end());
        row.emplace_back(plan.configurations[key.second].name);
        add_tally(scores.results, tally, published_arpd(scores.results, key.second, grouping.columns, values), row);
    }
    finish(table, scores);
    return table;
}

std::optional<Table> published_table(const Scores& scores) {
    struct Standing {
        std::size_t cases = 0;
        std::size_t met = 0;
        double worst = 0;
    };
    const Plan& plan = scores.results.plan;
    const std::string costs = plan.cases.front().objective.plural();
    Table table{
        "published",
        capitalised(costs) + " beside the published ones",
        {"Instance", "Scenario", "Configuration", "Published", "Ours", "Difference (%)", "Lower bound", "Remark"}};
    std::map<std::string, std::vector<const PublishedValue*>> by_instance;
    for (const PublishedValue& published : plan.presentation.costs)
        by_instance[*published.keys.find("instance")].push_back(&published);
    std::map<std::size_t, Standing> standings;
    for (const Score& cell : scores.cells) {
        const Case& item = plan.cases[cell.in_case];
        const PublishedValue* published = published_cost(plan, cell, by_instance[item.instance]);
        if (published == nullptr) continue;
        const Cost bound = scores.results.cases[cell.in_case].lower_bound;
        const double ours = item.cost_scale.units(cell.best->cost);
        const double difference = percent_above(ours, published->value, item.cost_scale.tick());
        std::vector<std::string> remarks;
        if (cell.best->cost == bound && !cell.best->unchecked) remarks.emplace_back("ours is optimal");
        if (item.has_bound() && published->value < item.cost_scale.units(bound))
            remarks.emplace_back("published value is below the lower bound");
        table.rows.push_back({item.instance, plan.scenarios.keys().empty() ? "" : item.scenario,
                              plan.configurations[cell.configuration].name, Cell::number(format_real(published->value)),
                              Cell::number(item.cost_scale.format(cell.best->cost)), Cell::fixed(difference, 2),
                              item.has_bound() ? Cell::number(item.cost_scale.format(bound)) : Cell{},
                              join(remarks, "; ")});
        Standing& standing = standings[cell.configuration];
        standing = {standing.cases + 1, standing.met + (difference <= 0 ? 1 : 0), std::max(standing.worst, difference)};
    }
    if (table.rows.empty()) return std::nullopt;
    for (const auto& [configuration, standing] : standings) {
        if (table.notes.size() == 10) break;
        table.notes.push_back(fmt::format(
            "{} meets or beats {} of {} published {}{}.", plan.configurations[configuration].name, standing.met,
            standing.cases, costs,
            standing.met == standing.cases ? ""
                                           : fmt::format(", and is at most {:.2f}% above the rest", standing.worst)));
    }
    if (plan.replications > 1)
        table.notes.push_back(fmt::format("Ours is the best of up to {} replications.", plan.replications));
    finish(table, scores);
    return table;
}

Table for_objective(Table table, const std::string& objective) {
    if (objective.empty()) return table;
    table.name += "-" + objective;
    table.title = objective + ". " + table.title;
    return table;
}

Table failure_table(const Results& results) {
    Table table{"failures", "Failed runs", {"Instance", "Scenario", "Configuration", "Replication", "Status", "Cause"}};
    for (const auto& [index, failure] : results.failures) {
        const Slot slot = results.plan.slot(index);
        const Case& item = results.plan.cases[slot.in_case];
        table.rows.push_back({item.instance, item.scenario, results.plan.configurations[slot.configuration].name,
                              Cell::count(slot.replication + 1), failure.status, failure.message});
    }
    return table;
}

Table starved_table(const Results& results) {
    const Plan& plan = results.plan;
    Table table{
        "starved",
        "Runs that got too little CPU time",
        {"Instance", "Scenario", "Configuration", "Replication", "Threads", "Wall (s)", "CPU (s)", "Share (%)"}};
    for (const RunResult& run : results.runs) {
        const Slot slot = plan.slot(run.index);
        const Budget& budget = plan.budget(slot);
        if (!run.ok || !is_starved(budget, run.cpu_seconds, run.wall_seconds)) continue;
        table.rows.push_back({plan.cases[slot.in_case].instance, plan.cases[slot.in_case].scenario,
                              plan.configurations[slot.configuration].name, Cell::count(slot.replication + 1),
                              Cell::count(budget.threads), Cell::significant(run.wall_seconds, 3),
                              Cell::significant(run.cpu_seconds, 3),
                              Cell::fixed(100 * run.cpu_seconds / (budget.threads * *budget.seconds), 0)});
    }
    table.notes.emplace_back("The share is of the wall-clock limit times the threads.");
    return table;
}

Table build_table(const Results& results) {
    std::map<int, std::size_t> counts;
    for (const RunResult& run : results.runs) ++counts[run.build];
    Table table{"builds", "Builds and hosts", {"Runs", "Build", "Compiler", "Host", "Processor", "Vector target"}};
    for (const auto& [id, count] : counts) {
        const Build& build = results.builds.at(id);
        table.rows.push_back(
            {Cell::count(count), build.name, build.compiler, build.host, build.processor, build.vector_target});
    }
    if (counts.size() > 1)
        table.notes.emplace_back(
            "The runs come from more than one build or host, so their times may not be comparable.");
    return table;
}

std::string describe_progress(const Results& results) {
    double cpu_seconds = 0;
    for (const RunResult& run : results.runs) cpu_seconds += run.cpu_seconds;
    const std::string unchecked = results.unchecked == 0 ? ""
                                                         : fmt::format(" {} gave a bare cost, which is unchecked.",
                                                                       count_of(results.unchecked, "run"));
    if (results.plan.race) {
        return fmt::format("The race has {} done and {} failed, in {}; {} of CPU time.{}",
                           count_of(results.succeeded(), "run"), results.failures.size(),
                           count_of(results.plan.race->steps, "step"), format_duration(cpu_seconds), unchecked);
    }
    return fmt::format("{} of {} done, {} failed, {} missing; {} of CPU time.{}", results.succeeded(),
                       count_of(results.plan.size(), "run"), results.failures.size(),
                       results.plan.size() - results.runs.size(), format_duration(cpu_seconds), unchecked);
}

}  // namespace shoplab
