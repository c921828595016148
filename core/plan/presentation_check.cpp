#include "plan/presentation_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace shoplab {
namespace {

void require_columns(const Node& node, const std::vector<std::string>& columns, Faults& faults) {
    if (!node.is_list()) faults.attempt(node.place(), [&] { node.as_choice(columns); });
    for (const Node& item : node.is_list() ? node.items() : std::vector<Node>{}) require_columns(item, columns, faults);
}

/// As the spec has them, also for entries with a fault.
std::vector<std::string> written_labels(const Node& spec) {
    std::vector<std::string> labels;
    const Node* entries = spec.find("algorithms");
    if (entries == nullptr) return labels;
    for (const Node& entry : entries->is_list() ? entries->items() : std::vector{*entries}) {
        const Node* label = !entry.is_map() ? &entry : entry.find(entry.find("label") != nullptr ? "label" : "name");
        if (label != nullptr && label->is_scalar()) labels.push_back(label->as_text());
    }
    return labels;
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

void check_presentation_in_part(const Plan& plan, const Node& spec, const std::vector<std::string>& features,
                                Faults& faults) {
    const Presentation& presentation = plan.presentation;
    std::vector<std::string> columns = features;
    if (!presentation.features.empty()) require_columns(spec.at("analysis").at("features"), columns, faults);
    columns.insert(columns.end(), {"instance", "scenario", "objective"});
    if (!presentation.groupings.empty()) require_columns(spec.at("report").at("group_by"), columns, faults);
    if (presentation.reference == Presentation::Reference::algorithm)
        require_columns(spec.at("reference").at("algorithm"), written_labels(spec), faults);
    if (presentation.reference == Presentation::Reference::lower_bound &&
        !std::ranges::all_of(plan.cases, &Case::has_bound)) {
        const Node& reference = spec.at("reference");
        faults.attempt(reference.place(),
                       [&] { reference.fail("a program's own cost has no lower bound; use campaign_best"); });
    }
}

void check_presentation(const Plan& plan, const Node& spec, std::vector<std::string>& warnings, Faults& faults) {
    const Presentation& presentation = plan.presentation;
    std::vector<std::string> columns = plan.feature_names();
    check_presentation_in_part(plan, spec, columns, faults);
    if (!presentation.versus.empty()) {
        std::vector<std::string> names = written_labels(spec);
        for (const Configuration& configuration : plan.configurations) {
            if (configuration.name != plan.entries[configuration.entry].label) names.push_back(configuration.name);
        }
        require_columns(spec.at("report").at("versus"), names, faults);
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

    columns.insert(columns.end(), {"instance", "scenario", "objective", "algorithm", "configuration"});
    for (std::string& name : plan.parameter_names()) columns.push_back(std::move(name));
    const Place place = spec.find("published") != nullptr ? spec.at("published").place() : Place{};
    faults.attempt(place, [&] { check_values(plan, presentation.costs, columns, warnings); });
    faults.attempt(place, [&] { check_values(plan, presentation.arpd, columns, warnings); });
    faults.attempt(place, [&] { check_sources_of_f(plan); });
}

}  // namespace shoplab
