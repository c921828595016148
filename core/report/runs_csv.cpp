#include "report/runs_csv.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "io/csv.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

void add_once(const std::string& name, std::vector<std::string>& names) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
}

/// The columns after the fixed ones. Scripts may read by position, so whatever a release adds comes after all that the
/// first one had.
struct Columns {
    std::vector<std::string> parameters;
    std::vector<std::string> features;
    std::vector<std::string> measures;
    std::vector<std::string> later_parameters;
    std::vector<std::string> later_features;
    bool has_external = false;
    bool has_cost_measure = false;  ///< External programs had the column `cost` first, and it keeps its place.

    explicit Columns(const Plan& plan) : later_features{plan.later_features} {
        for (const Configuration& configuration : plan.configurations) {
            for (const auto& [name, value] : configuration.levels.entries())
                add_once(name, plan.entries[configuration.entry].former.find(name) != nullptr ? later_parameters
                                                                                              : parameters);
        }
        std::erase_if(later_parameters,
                      [&](const std::string& name) { return std::ranges::count(parameters, name) > 0; });
        for (const std::string& name : plan.feature_names()) {
            if (std::ranges::count(later_features, name) == 0) features.push_back(name);
        }
        for (const Entry& entry : plan.entries) {
            has_external = has_external || entry.is_external();
            for (const std::string& name : entry.measures) add_once(name, measures);
        }
        has_cost_measure = std::ranges::count(measures, "cost") > 0;
    }

    std::string header() const {
        std::vector<std::string> names = split(
            "instance,scenario,algorithm,configuration,replication,seed,status,makespan,lower_bound,best_known,rpd,"
            "iterations,cpu_seconds,wall_seconds,time_to_best",
            ',');
        const auto add = [&](const std::vector<std::string>& more, const std::string& prefix) {
            for (const std::string& name : more)
                names.push_back(std::ranges::count(names, name) > 0 ? prefix + name : name);
        };
        add(parameters, "parameter_");
        add(features, "instance_");
        add({"gap", "optimal"}, "run_");
        add(measures, "run_");
        if (has_external) add({"checked"}, "run_");
        add({"objective"}, "run_");
        if (!has_cost_measure) add({"cost"}, "run_");
        add({"rdi", "cost_error"}, "run_");
        add(later_parameters, "parameter_");
        add(later_features, "instance_");
        return csv_line(names);
    }
};

/// ",a,b" for the values that `settings` has under `names`.
std::string cells_of(const Settings& settings, const std::vector<std::string>& names) {
    std::string cells;
    for (const std::string& name : names) {
        const std::string* value = settings.find(name);
        cells += "," + (value != nullptr ? csv_cell(*value) : "");
    }
    return cells;
}

/// The cells that all runs of a case, or of a configuration, have in common.
struct SharedCells {
    std::string names;
    std::string values;
    std::string later_values;
};

std::string number_cell(std::optional<double> value) { return value ? fmt::format("{}", *value) : ""; }

/// From `gap` to `cost_error`.
std::string outcome_cells(const Results& results, const RunResult& run, const Slot& slot, const Columns& columns) {
    const Case& item = results.plan.cases[slot.in_case];
    const Entry& entry = results.plan.entry_of(slot.configuration);
    const bool bounded = run.ok && item.has_bound();
    const bool optimal = bounded && run.cost == run.lower_bound && !run.unchecked;
    const std::string cost = run.ok ? item.cost_scale.format(run.cost) : "";
    std::string cells = "," + (bounded ? number_cell(percent_above(run.cost, run.lower_bound)) : "");
    cells += !run.ok ? "," : optimal ? ",true" : ",false";

    const auto values = results.measures.find(run.index);
    for (const std::string& name : columns.measures) {
        const std::size_t position = std::ranges::find(entry.measures, name) - entry.measures.begin();
        const bool known =
            values != results.measures.end() && position < std::min(entry.measures.size(), values->second.size());
        cells += "," + (known ? number_cell(values->second[position]) : name == "cost" ? cost : "");
    }
    if (columns.has_external) cells += !run.ok ? "," : run.unchecked ? ",false" : ",true";
    return fmt::format("{},{}{},{},", cells, item.objective.name(), columns.has_cost_measure ? "" : "," + cost,
                       run.ok ? number_cell(results.rdi(slot.in_case, run.cost)) : "");
}

}  // namespace

void write_runs_csv(const Results& results, const std::filesystem::path& path) {
    const Plan& plan = results.plan;
    const Columns columns{plan};
    std::vector<SharedCells> by_case;
    for (const Case& item : plan.cases) {
        by_case.push_back({csv_cell(item.instance) + "," + csv_cell(item.scenario),
                           cells_of(item.features, columns.features), cells_of(item.features, columns.later_features)});
    }
    std::vector<SharedCells> by_configuration;
    for (const Configuration& item : plan.configurations) {
        by_configuration.push_back({csv_cell(plan.entries[item.entry].label) + "," + csv_cell(item.name),
                                    cells_of(item.levels, columns.parameters),
                                    cells_of(item.levels, columns.later_parameters)});
    }

    FileWriter file{path};
    file.write(columns.header());
    for (const RunResult& run : results.runs) {
        const Slot slot = plan.slot(run.index);
        const Case& item = plan.cases[slot.in_case];
        const SharedCells& of_case = by_case[slot.in_case];
        const SharedCells& of_configuration = by_configuration[slot.configuration];
        // A bare cost of another objective says nothing of the schedule's end.
        const bool has_end = run.ok && (!run.unchecked || item.objective == Objective{});
        file.write(fmt::format(
            "{},{},{},{},{},{},{},{},{},{},{:.6f},{:.6f},{}{}{}{}{}{}\n", of_case.names, of_configuration.names,
            slot.replication + 1, plan.run_seed(slot), run.ok ? "ok" : csv_cell(results.failures.at(run.index).status),
            has_end ? item.scale.format(run.makespan) : "",
            run.ok && item.has_bound() ? item.cost_scale.format(run.lower_bound) : "",
            item.best_known ? item.cost_scale.format(*item.best_known) : "", number_cell(results.rpd(run)),
            run.iterations, run.cpu_seconds, run.wall_seconds, run.ok ? fmt::format("{:.6f}", run.time_to_best) : "",
            of_configuration.values, of_case.values, outcome_cells(results, run, slot, columns),
            of_configuration.later_values, of_case.later_values));
    }
    file.commit();
}

}  // namespace shoplab
