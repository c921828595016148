#pragma once

#include "analysis/results.hpp"
#include "plan/campaign.hpp"
#include "problems/catalog.hpp"

namespace shoplab::testing {

/// In the place of a cost, for a run that failed.
inline constexpr std::int64_t failed_run = INT64_MIN;

/// The results of algorithms a, b, c... on instances without best-known values. `costs` is by instance, algorithm and
/// replication. Each instance has its entry of `objectives`, or else the default one.
inline Results made_up_results(const std::vector<std::vector<std::vector<std::int64_t>>>& costs,
                               const std::vector<Objective>& objectives = {}) {
    std::string spec = "instances: [{generate: {jobs: 3, machines: 2}, count: " + std::to_string(costs.size()) +
                       "}]\nbudget: {iterations: 1}\nreplications: " + std::to_string(costs[0][0].size()) +
                       "\nalgorithms:\n";
    for (std::size_t index = 0; index < costs[0].size(); ++index)
        spec += std::string{"  - {name: ig, label: "} + static_cast<char>('a' + index) + "}\n";
    Results results;
    results.plan = parse_campaign(catalog(), spec, "made-up.yaml").plan;
    for (std::size_t index = 0; index < objectives.size(); ++index)
        results.plan.cases[index].objective = objectives[index];
    results.builds[0] = {};
    results.has_unchecked.resize(costs[0].size());
    for (std::size_t index = 0; index < results.plan.size(); ++index) {
        const Slot slot = results.plan.slot(index);
        const std::int64_t cost = costs[slot.in_case][slot.configuration][slot.replication];
        RunResult& run = results.runs.emplace_back();
        run.index = index;
        run.row = static_cast<std::int64_t>(index);
        run.ok = cost != failed_run;
        run.cost = Cost{run.ok ? cost : std::int64_t{0}};
        run.cpu_seconds = 1;
        if (!run.ok) results.failures[index] = {"error", "made up"};
    }
    results.settle();
    return results;
}

inline Objective objective_named(const std::string& name) { return Objective::named(Node::string(name)); }

}  // namespace shoplab::testing
