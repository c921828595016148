#include "plan/presentation_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace shoplab {
namespace {

void require_columns(const Node& node, const std::vector<std::string>& columns) {
    if (!node.is_list()) {
        node.as_choice(columns);
        return;
    }
    for (const Node& item : node.items()) require_columns(item, columns);
}

bool occurs(const Plan& plan, const Settings::Entry& key) {
    const auto matches = [&](const std::string* value) { return value != nullptr && same_value(*value, key.value); };
    for (std::size_t configuration = 0; configuration < plan.configurations.size(); ++configuration) {
        if (matches(plan.find(configuration, key.name))) return true;
    }
    return std::ranges::any_of(plan.cases, [&](const Case& item) { return matches(item.find(key.name)); });
}

void check_values(const Plan& plan, const PublishedValues& values, const std::vector<std::string>& columns,
                  std::vector<std::string>& warnings) {
    std::vector<const PublishedValue*> unmatched;
    for (const PublishedValue& value : values) {
        for (const Settings::Entry& key : value.keys.entries()) Node::string(key.name, value.place).as_choice(columns);
        if (!std::ranges::all_of(value.keys.entries(), [&](const Settings::Entry& key) { return occurs(plan, key); }))
            unmatched.push_back(&value);
    }
    if (unmatched.empty()) return;
    warnings.push_back(unmatched.front()->place.describe(
        fmt::format("this spec has no runs for {}, such as the one for {}",
                    count_of(unmatched.size(), "published value"), unmatched.front()->keys.describe())));
}

void check_sources_of_f(const Plan& plan) {
    std::vector<std::string> factors = plan.presentation.features;
    factors.insert(factors.end(), {"algorithm", "instance", "scenario"});
    for (const Entry& entry : plan.entries) factors.insert(factors.end(), entry.factors.begin(), entry.factors.end());
    for (const PublishedValue& value : plan.presentation.f) {
        const std::string* source = value.keys.find("source");
        if (source == nullptr) throw InputError{value.place, "a published F needs a 'source', the name of its factor"};
        for (const std::string& factor : split(*source, ':')) Node::string(factor, value.place).as_choice(factors);
    }
}

}  // namespace

void check_presentation(const Plan& plan, const Node& spec, std::vector<std::string>& warnings) {
    const Presentation& presentation = plan.presentation;
    std::vector<std::string> columns = plan.feature_names();
    if (!presentation.features.empty()) require_columns(spec.at("analysis").at("features"), columns);
    columns.insert(columns.end(), {"instance", "scenario"});
    if (!presentation.groupings.empty()) require_columns(spec.at("report").at("group_by"), columns);

    if (presentation.reference == Presentation::Reference::algorithm) {
        std::vector<std::string> labels;
        for (const Entry& entry : plan.entries) labels.push_back(entry.label);
        spec.at("reference").at("algorithm").as_choice(labels);
    }

    const auto lacks_value = [](const Case& item) { return !item.best_known; };
    if (const auto lacking = std::ranges::find_if(plan.cases, lacks_value);
        lacking != plan.cases.end() && !presentation.best_known.empty()) {
        warnings.push_back(
            spec.at("best_known")
                .place()
                .describe(fmt::format("there is no best-known value for {}, such as {} in the scenario '{}'",
                                      count_of(std::ranges::count_if(plan.cases, lacks_value), "case"),
                                      lacking->instance, lacking->scenario)));
    }

    columns.insert(columns.end(), {"algorithm", "configuration"});
    for (std::string& name : plan.parameter_names()) columns.push_back(std::move(name));
    check_values(plan, presentation.costs, columns, warnings);
    check_values(plan, presentation.arpd, columns, warnings);
    check_sources_of_f(plan);
}

}  // namespace shoplab
