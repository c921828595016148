#include "plan/scenarios.hpp"

#include <set>

namespace shoplab {

Scenarios::Scenarios(const Node& options, const Node& scenarios, const Problem& problem, Faults& faults) {
    const auto check = [&](const Node& given) { problem.read_options(given); };
    const std::size_t earlier = faults.count();
    shared = problem.read_options(faults.sound_part(options, check));
    const bool shared_is_sound = faults.count() == earlier;
    if (!faults.attempt(scenarios.place(), [&] { scenarios.keys(); })) return;
    if (scenarios.keys().empty()) items.push_back({"default", shared});

    std::set<std::string> named;
    for (const Node& key : scenarios.keys()) {
        const std::size_t before = faults.count();
        faults.attempt(key.place(), [&] { key.as_name(); });
        const Node given = faults.sound_part(scenarios.at(key.as_text()), check);
        const Settings own = problem.read_options(given);
        Scenario scenario{key.as_text(), shared};
        for (const Node& option : given.keys())
            scenario.options.set(*named.insert(option.as_text()).first, own.text(option.as_text()));
        if (faults.count() == before) items.push_back(std::move(scenario));
    }
    if (!shared_is_sound) items.clear();
    for (const Parameter& option : problem.options) {
        if (!named.contains(option.name)) continue;
        for (Scenario& scenario : items) scenario.features.set(option.name, scenario.options.text(option.name));
    }
}

}  // namespace shoplab
