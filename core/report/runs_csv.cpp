#include "report/runs_csv.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

#include "io/csv.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

/// The columns after the fixed ones.
struct Columns {
    std::vector<std::string> parameters;
    std::vector<std::string> features;
    std::vector<std::string> measures;
    bool has_external = false;

    explicit Columns(const Plan& plan) : parameters{plan.parameter_names()}, features{plan.feature_names()} {
        for (const Entry& entry : plan.entries) {
            has_external = has_external || entry.is_external();
            for (const std::string& name : entry.measures) {
                if (std::ranges::count(measures, name) == 0) measures.push_back(name);
            }
        }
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

std::string number_cell(std::optional<double> value) { return value ? fmt::format("{}", *value) : ""; }

std::string measure_cells(const Results& results, const RunResult& run, const Entry& entry, const Columns& columns) {
    std::string cells;
    const auto values = results.measures.find(run.index);
    for (const std::string& name : columns.measures) {
        const std::size_t position = std::ranges::find(entry.measures, name) - entry.measures.begin();
        const bool known =
            values != results.measures.end() && position < std::min(entry.measures.size(), values->second.size());
        cells += "," + (known ? number_cell(values->second[position]) : "");
    }
    if (columns.has_external) cells += !run.ok ? "," : run.unchecked ? ",false" : ",true";
    return cells;
}

}  // namespace

void write_runs_csv(const Results& results, const std::filesystem::path& path) {
    const Plan& plan = results.plan;
    const Columns columns{plan};
    std::vector<std::pair<std::string, std::string>> case_cells;
    for (const Case& item : plan.cases) {
        case_cells.emplace_back(csv_cell(item.instance) + "," + csv_cell(item.scenario),
                                cells_of(item.features, columns.features));
    }
    std::vector<std::pair<std::string, std::string>> configuration_cells;
    for (const Configuration& configuration : plan.configurations) {
        configuration_cells.emplace_back(
            csv_cell(plan.entries[configuration.entry].label) + "," + csv_cell(configuration.name),
            cells_of(configuration.levels, columns.parameters));
    }

    FileWriter file{path};
    file.write(columns.header());
    for (const RunResult& run : results.runs) {
        const Slot slot = plan.slot(run.index);
        const Case& item = plan.cases[slot.in_case];
        const bool optimal = run.cost == run.lower_bound && !run.unchecked;
        const std::optional<double> gap =
            run.ok ? std::optional{percent_above(run.cost, run.lower_bound)} : std::nullopt;
        file.write(fmt::format(
            "{},{},{},{},{},{},{},{},{},{},{:.6f},{:.6f},{}{}{},{},{}{}\n", case_cells[slot.in_case].first,
            configuration_cells[slot.configuration].first, slot.replication + 1, plan.run_seed(slot),
            run.ok ? "ok" : csv_cell(results.failures.at(run.index).status),
            run.ok ? item.scale.format(run.makespan) : "", run.ok ? item.cost_scale.format(run.lower_bound) : "",
            item.best_known ? item.cost_scale.format(*item.best_known) : "", number_cell(results.rpd(run)),
            run.iterations, run.cpu_seconds, run.wall_seconds, run.ok ? fmt::format("{:.6f}", run.time_to_best) : "",
            configuration_cells[slot.configuration].second, case_cells[slot.in_case].second, number_cell(gap),
            !run.ok   ? ""
            : optimal ? "true"
                      : "false",
            measure_cells(results, run, plan.entry_of(slot.configuration), columns)));
    }
    file.commit();
}

}  // namespace shoplab
