#include "plan/spec_of.hpp"

#include <fmt/format.h>

#include "io/document.hpp"

namespace shoplab {

namespace {

/// A switch may only name a parameter that the spec has.
Node switches_of(const Settings& levels, const Node& all) {
    Node switches = Node::map();
    for (const Settings::Entry& level : levels.entries())
        switches.add(level.name, Node::string(all.at(level.name).as_text()));
    return switches;
}

}  // namespace

std::string spec_of(const Plan& plan, std::size_t configuration) {
    const Entry& entry = plan.entry_of(configuration);
    Node algorithm = Node::map({{"name", Node::string(entry.algorithm)}, {"label", Node::string(entry.label)}});
    const Settings& levels = plan.configurations[configuration].levels;
    for (const Node& key : entry.program.keys()) {
        const Node& value = entry.program.at(key.as_text());
        algorithm.add(key, key.as_text() == "switches" ? switches_of(levels, value) : value);
    }
    if (!levels.entries().empty()) algorithm.add("parameters", levels.to_node());

    Node spec = Node::map({{"name", Node::string(plan.name + "-recommended")},
                           {"problem", Node::string(plan.problem)},
                           {"seed", Node::integer(static_cast<std::int64_t>(plan.seed))},
                           {"instances", plan.instances}});
    if (!plan.options.keys().empty()) spec.add("options", plan.options);
    if (!plan.scenarios.keys().empty()) spec.add("scenarios", plan.scenarios);
    spec.add("algorithms", Node::list({algorithm}));
    spec.add("replications", Node::integer(plan.replications));
    Node budget = Node::map();
    for (const Node& key : entry.budget.node().keys()) {
        const Node& limit = entry.budget.node().at(key.as_text());
        const bool scaled = plan.budget_scale != 1 && key.as_text() != "threads";
        budget.add(key, scaled ? Node::string(fmt::format("({}) * {}", limit.as_text(), plan.budget_scale)) : limit);
    }
    if (!entry.budget.is_empty()) spec.add("budget", budget);
    if (!plan.presentation.best_known.empty()) spec.add("best_known", plan.presentation.to_node().at("best_known"));
    return to_yaml(spec);
}

}  // namespace shoplab
