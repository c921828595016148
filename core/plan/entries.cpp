#include "plan/entries.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "spec/steps.hpp"

namespace shoplab {
namespace {

void warn_of_idle_factors(const Entry& entry, const Algorithm& algorithm, const Grid& grid, const Node& node,
                          Campaign& campaign) {
    for (const std::string& factor : entry.factors) {
        const Parameter& parameter = *find_named(algorithm.parameters, factor);
        if (parameter.needs_name.empty()) continue;
        const bool idle = std::ranges::any_of(grid.points, [&](const Grid::Point& point) {
            return point.given.find(factor) != nullptr &&
                   point.settings.text(parameter.needs_name) != parameter.needs_value;
        });
        if (!idle) continue;
        campaign.warnings.push_back(
            node.place().describe(fmt::format("{0} has an effect only with {1}={2}; to cross it only there, write {0}: "
                                              "{{values: [...], when: {{{1}: {2}}}}}",
                                              factor, parameter.needs_name, parameter.needs_value)));
    }
}

void add_configuration(const Grid::Point& point, const Node& values, Campaign& campaign) {
    Configuration configuration{campaign.methods.size() - 1, "", point.settings};
    for (const auto& [name, value] : point.settings.entries()) {
        if (values.find(name) == nullptr || point.given.find(name) != nullptr) configuration.levels.set(name, value);
    }

    campaign.complete(configuration);
    campaign.plan.configurations.push_back(std::move(configuration));
}

bool names_external(const Node& entry) {
    const Node* name = entry.find("name");
    return name != nullptr && name->is_scalar() && name->as_text() == external_name;
}

/// An item of `algorithms` as a mapping of known keys, with its ranges of steps written out.
Node tidy_entry(const Node& item, Faults& faults) {
    Node node{Node::Kind::map, "", item.place()};
    if (item.is_scalar()) return node.add("name", item), node;
    std::vector<std::string> keys{"name", "label", "parameters", "paired", "exclude", "budget"};
    if (names_external(item)) keys.insert(keys.end(), ExternalProgram::keys().begin(), ExternalProgram::keys().end());
    const Node known = faults.with_known_keys(item, keys);
    for (const Node& key : known.keys()) {
        const Node& value = known.at(key.as_text());
        node.add(key, key.as_text() == "parameters" && value.is_map() ? with_steps_listed(value, faults) : value);
    }
    return node;
}

Method read_method(const Node& node, const BudgetRule& budget, const Problem& problem,
                   const std::filesystem::path& folder) {
    if (!names_external(node)) return {&problem.algorithm(node.at("name"))};
    std::vector<std::string> limits;
    for (const Node& key : budget.node().keys()) limits.push_back(key.as_text());
    const auto program = std::make_shared<const ExternalProgram>(node, folder, limits);
    return {&program->algorithm(), program};
}

void read_entry(const Node& item, const BudgetRule& shared_budget, const std::filesystem::path& folder,
                Campaign& campaign, Faults& faults) {
    const Node node = tidy_entry(item, faults);
    const BudgetRule budget =
        node.find("budget") != nullptr ? BudgetRule::read(node.at("budget"), faults) : shared_budget;
    Method& method = campaign.methods.emplace_back(read_method(node, budget, *campaign.problem, folder));
    const Algorithm& algorithm = *method.algorithm;
    Entry entry{node.find("label") != nullptr ? node.at("label").as_name() : algorithm.name, algorithm.name};
    if (method.program) entry.program = method.program->portable();
    Plan& plan = campaign.plan;
    faults.attempt(node.place(), [&] {
        if (std::ranges::count(plan.entries, entry.label, &Entry::label) > 0)
            node.fail(fmt::format("two algorithms are labelled '{}'; give each a 'label' of its own", entry.label));
    });
    faults.attempt(node.place(), [&] {
        if (algorithm.kind == Algorithm::Kind::constructive || !budget.is_empty() || method.program) return;
        node.fail(
            fmt::format("{} needs a budget, such as 'budget: {{iterations: 1000}}' or 'budget: {{cpu_seconds: 1}}'",
                        algorithm.name));
    });

    if (algorithm.kind != Algorithm::Kind::constructive) entry.budget = budget;
    const Node values = node.find("parameters") != nullptr ? node.at("parameters") : Node{};
    const Grid grid = expand_grid(algorithm.parameters, values, node, algorithm.name);
    method.ranges = grid.ranges;
    entry.factors = grid.factors;
    entry.measures = algorithm.measures;
    for (const Parameter& parameter : algorithm.parameters) {
        if (parameter.former) entry.former.set(parameter.name, *parameter.former);
    }
    if (const ParameterSpace* space = method.space()) {
        for (const ParameterSpace::Dimension& dimension : space->dimensions) {
            if (dimension.varies()) entry.factors.push_back(dimension.name);
        }
    }
    warn_of_idle_factors(plan.entries.emplace_back(std::move(entry)), algorithm, grid, node, campaign);
    for (const Grid::Point& point : grid.points) {
        try {
            if (algorithm.require) algorithm.require(point.settings);
        } catch (const InputError& error) {
            node.fail(error.what());
        }
        add_configuration(point, values, campaign);
    }
}

}  // namespace

void read_entries(const Node& entries, const BudgetRule& budget, const std::filesystem::path& folder,
                  Campaign& campaign, Faults& faults) {
    for (const Node& item : entries.one_or_more()) {
        const std::size_t count = campaign.methods.size();
        const std::size_t configurations = campaign.plan.configurations.size();
        if (faults.attempt(item.place(), [&] { read_entry(item, budget, folder, campaign, faults); })) continue;
        campaign.methods.resize(count);
        campaign.plan.entries.resize(count);
        campaign.plan.configurations.resize(configurations);
    }
}

}  // namespace shoplab
