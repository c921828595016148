// A plan as JSON. Stores hold this text, so later releases must go on reading every key.
#include "io/document.hpp"
#include "plan/plan.hpp"

namespace shoplab {
namespace {

/// YAML leaves words bare that JSON must quote.
Node quoted(const Node& node) {
    if (node.kind() == Node::Kind::bare) return Node::value(node.as_text());
    if (!node.is_list() && !node.is_map()) return node;
    Node copy{node.kind(), ""};
    if (node.is_list()) {
        for (const Node& item : node.items()) copy.push(quoted(item));
    } else {
        for (const Node& key : node.keys()) copy.add(key.as_text(), quoted(node.at(key.as_text())));
    }
    return copy;
}

std::vector<std::string> texts_of(const Node& list) {
    std::vector<std::string> texts;
    for (const Node& item : list.items()) texts.push_back(item.as_text());
    return texts;
}

Node case_to_node(const Case& item) {
    Node node = Node::map({{"instance", Node::string(item.instance)},
                           {"scenario", Node::string(item.scenario)},
                           {"digest", Node::string(item.digest)},
                           {"decimals", Node::integer(item.scale.decimals)},
                           {"best_known", item.best_known ? Node::integer(item.best_known->ticks()) : Node{}},
                           {"features", item.features.to_node()}});
    if (item.objective != Objective{}) node.add("objective", Node::string(item.objective.name()));
    if (item.cost_scale.decimals != item.scale.decimals)
        node.add("cost_decimals", Node::integer(item.cost_scale.decimals));
    return node;
}

Case read_case(const Node& node) {
    const Node& features = node.at("features");
    Case item{node.at("instance").as_text(),
              node.at("scenario").as_text(),
              node.at("digest").as_text(),
              static_cast<int>(features.at("n").as_integer()),
              static_cast<int>(features.at("m").as_integer()),
              TimeScale{static_cast<int>(node.at("decimals").as_integer(0, 6))}};
    item.features = Settings::from_node(features);
    if (const Node* objective = node.find("objective")) item.objective = Objective::named(*objective);
    const Node* decimals = node.find("cost_decimals");
    item.cost_scale = {decimals != nullptr ? static_cast<int>(decimals->as_integer(0, 18)) : item.scale.decimals};
    if (!node.at("best_known").is_null()) item.best_known = Cost{node.at("best_known").as_integer()};
    return item;
}

Node configuration_to_node(const Configuration& configuration) {
    Node node = Node::map({{"entry", Node::integer(static_cast<std::int64_t>(configuration.entry))},
                           {"name", Node::string(configuration.name)},
                           {"seeded", Node::flag(configuration.seeded)},
                           {"settings", configuration.settings.to_node()}});
    if (configuration.levels != configuration.settings) node.add("levels", configuration.levels.to_node());
    return node;
}

Configuration read_configuration(const Node& node, std::int64_t entries) {
    const Node* levels = node.find("levels");
    return {static_cast<std::size_t>(node.at("entry").as_integer(0, entries - 1)), node.at("name").as_text(),
            Settings::from_node(node.at("settings")),
            Settings::from_node(levels != nullptr ? *levels : node.at("settings")), node.at("seeded").as_flag()};
}

}  // namespace

std::string Plan::to_json() const {
    Node case_list = Node::list();
    for (const Case& item : cases) case_list.push(case_to_node(item));
    Node entry_list = Node::list();
    for (const Entry& entry : entries) {
        Node item = Node::map({{"label", Node::string(entry.label)},
                               {"algorithm", Node::string(entry.algorithm)},
                               {"budget", quoted(entry.budget.node())},
                               {"factors", Node::strings(entry.factors)},
                               {"measures", Node::strings(entry.measures)}});
        if (!entry.former.entries().empty()) item.add("former", entry.former.to_node());
        if (entry.is_external()) item.add("program", entry.program);
        entry_list.push(std::move(item));
    }
    Node configuration_list = Node::list();
    for (const Configuration& configuration : configurations)
        configuration_list.push(configuration_to_node(configuration));

    Node node = Node::map({{"name", Node::string(name)},
                           {"title", Node::string(title)},
                           {"problem", Node::string(problem)},
                           {"seed", Node::integer(static_cast<std::int64_t>(seed))},
                           {"replications", Node::integer(replications)},
                           {"budget_scale", Node::real(budget_scale)},
                           {"instances", quoted(instances)},
                           {"scenarios", quoted(scenarios)},
                           {"presentation", presentation.to_node()}});
    node.add("cases", std::move(case_list));
    node.add("entries", std::move(entry_list));
    node.add("configurations", std::move(configuration_list));
    if (!options.keys().empty()) node.add("options", quoted(options));
    if (!later_features.empty()) node.add("later_features", Node::strings(later_features));
    if (!notices.empty()) node.add("notices", Node::strings(notices));
    if (race) node.add("race", race->to_node());
    return shoplab::to_json(node);
}

Plan Plan::from_json(const std::string& text, const Place& place) {
    const Node node = parse_json(text, place);
    Plan plan;
    plan.name = node.at("name").as_text();
    plan.title = node.at("title").as_text();
    plan.problem = node.at("problem").as_text();
    plan.seed = node.at("seed").as_integer(0);
    plan.replications = static_cast<int>(node.at("replications").as_integer(1, INT32_MAX));
    plan.budget_scale = node.at("budget_scale").as_real();
    plan.instances = node.at("instances");
    plan.scenarios = node.at("scenarios");
    plan.presentation = Presentation::read(node.at("presentation"), {});
    for (const Node& item : node.at("cases").items()) plan.cases.push_back(read_case(item));
    for (const Node& item : node.at("entries").items()) {
        plan.entries.push_back({item.at("label").as_text(), item.at("algorithm").as_text(),
                                BudgetRule{item.at("budget")}, texts_of(item.at("factors")),
                                texts_of(item.at("measures")),
                                Settings::from_node(item.find("former") != nullptr ? item.at("former") : Node{}),
                                item.find("program") != nullptr ? item.at("program") : Node{}});
    }
    for (const Node& item : node.at("configurations").items()) {
        plan.configurations.push_back(read_configuration(item, std::ssize(plan.entries)));
    }
    if (const Node* options = node.find("options")) plan.options = *options;
    if (const Node* later = node.find("later_features")) plan.later_features = texts_of(*later);
    if (const Node* notices = node.find("notices")) plan.notices = texts_of(*notices);
    if (const Node* record = node.find("race")) plan.race = RaceRecord::from_node(*record);
    plan.finish();
    return plan;
}

}  // namespace shoplab
