#include "plan/plan.hpp"

#include <algorithm>

#include <set>
#include "base/hash.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

void add_names(const Settings& settings, std::vector<std::string>& names) {
    for (const Settings::Entry& entry : settings.entries()) {
        if (std::ranges::find(names, entry.name) == names.end()) names.push_back(entry.name);
    }
}

}  // namespace

const std::string* Case::find(std::string_view column) const {
    if (column == "objective") {
        static const std::set<std::string> names = [] {
            std::set<std::string> all{Objective::foreign().name()};
            for (const Objective& item : Objective::all()) all.insert(item.name());
            return all;
        }();
        return &*names.find(objective.name());
    }
    return column == "instance" ? &instance : column == "scenario" ? &scenario : features.find(column);
}

void Plan::finish() {
    first_runs_.assign(1, 0);
    for (std::size_t configuration = 0; configuration < configurations.size(); ++configuration) {
        first_runs_.push_back(first_runs_.back() + runs_of(configuration));
    }
    first_seeds_.clear();
    budgets_.clear();
    for (const Case& item : cases) {
        first_seeds_.push_back(1 +
                               static_cast<std::int64_t>(derive_seed(seed, hash_number(item.digest)) % 2'000'000'000));
        for (const Entry& entry : entries)
            budgets_.push_back(entry.budget.resolve(item.jobs, item.machines, budget_scale));
    }
}

Slot Plan::slot(std::size_t index) const {
    const std::size_t within = index % first_runs_.back();
    const auto first = std::ranges::upper_bound(first_runs_, within) - 1;
    return {index / first_runs_.back(), static_cast<std::size_t>(first - first_runs_.begin()),
            static_cast<int>(within - *first)};
}

std::string Plan::key_of(std::size_t configuration) const {
    Settings keyed;
    for (const auto& [parameter, value] : configurations[configuration].settings.entries()) {
        const std::string* former = entry_of(configuration).former.find(parameter);
        if (former == nullptr || *former != value) keyed.set(parameter, value);
    }
    return keyed.describe();
}

std::vector<Objective> Plan::objectives() const {
    std::vector<Objective> found;
    for (const Case& item : cases) {
        if (std::ranges::count(found, item.objective) == 0) found.push_back(item.objective);
    }
    return found;
}

std::string Plan::cost_noun() const {
    const std::vector<Objective> all = objectives();
    return all.size() == 1 ? all.front().noun() : "cost";
}

const std::string* Plan::find(std::size_t configuration, std::string_view column) const {
    if (column == "algorithm") return &entry_of(configuration).label;
    const Configuration& item = configurations[configuration];
    return column == "configuration" ? &item.name : item.levels.find(column);
}

std::vector<std::string> Plan::feature_names() const {
    std::vector<std::string> names;
    for (const Case& item : cases) add_names(item.features, names);
    return names;
}

std::vector<std::string> Plan::parameter_names() const {
    std::vector<std::string> names;
    for (const Configuration& configuration : configurations) add_names(configuration.levels, names);
    return names;
}

bool same_value(const std::string& a, const std::string& b) {
    if (a == b) return true;
    const auto number = parse_real(a);
    return number && number == parse_real(b);
}

}  // namespace shoplab
