#include "plan/cases.hpp"

#include <fmt/format.h>

#include <set>

#include "base/hash.hpp"
#include "base/text.hpp"
#include "io/document.hpp"
#include "plan/best_known.hpp"
#include "plan/program_terms.hpp"
#include "plan/scenarios.hpp"
#include "search/threads.hpp"
#include "spec/sources.hpp"

namespace shoplab {
namespace {

Case describe_case(const Campaign& campaign, const Sources::Item& source, const ParsedOrigin& parsed,
                   const Scenario& scenario, const BestKnownTable& best_known, std::string& reading,
                   std::string& format) {
    const Problem& problem = *campaign.problem;
    InstancePointer instance;
    try {
        std::string layout;
        instance = parsed.load(problem, scenario.options, &layout);
        format = users_format({problem, *instance, parsed.origin(), scenario.options}, layout);
        if (!layout.empty() && reading.empty()) reading = source.name + ", " + describe_reading(layout, *instance);
    } catch (const InputError& error) {
        if (source.origin.kind == Origin::Kind::file && scenario.features.entries().empty()) throw;
        throw InputError{source.place,
                         fmt::format("{} in the scenario '{}': {}", source.name, scenario.name, error.what())};
    }
    Faults refusals;
    for (const Method& method : campaign.methods) {
        const Algorithm& algorithm = *method.algorithm;
        std::string why = algorithm.refuses ? algorithm.refuses(*instance) : "";
        if (method.program)
            why = method.program->refuses({problem, *instance, parsed.origin(), scenario.options, source.name});
        if (why.empty()) continue;
        refusals.attempt(source.place, [&] {
            throw InputError{source.place, fmt::format("{} cannot solve {} in the scenario '{}': {}", algorithm.name,
                                                       source.name, scenario.name, why)};
        });
    }
    refusals.throw_if_any();

    Case item{source.name,
              scenario.name,
              case_digest(problem, *instance, scenario.options),
              instance->job_count(),
              instance->machine_count(),
              instance->shop().scale,
              instance->shop().objective,
              instance->shop().cost_scale(),
              problem.best_known ? problem.best_known(*instance) : std::nullopt};
    item.features.set("n", std::to_string(item.jobs));
    item.features.set("m", std::to_string(item.machines));
    for (const Settings* features : {&source.features, &scenario.features}) {
        for (const auto& [name, value] : features->entries()) {
            if (name != "objective") item.features.set(name, value);  // Every case has that column anyway.
        }
    }
    if (const Uncertainty* noise = instance->uncertainty(); noise != nullptr && noise->varies()) {
        item.statistic = noise->statistic();
        item.cost_scale = noise->cost_scale();
        item.measuring_seconds = noise->measuring_seconds();
        return item;
    }
    if (const auto own = best_known.find(item, *instance, parsed, scenario.options)) item.best_known = own;
    return item;
}

/// Each file's own faults are noted, but of those that point to one entry of the spec only the first instance's.
void note_errors(const Sources& sources, const std::vector<std::exception_ptr>& errors, Faults& faults) {
    std::set<std::string> faulty_entries;
    for (std::size_t index = 0; index < errors.size(); ++index) {
        if (!errors[index]) continue;
        const Place& place = sources.items[index].place;
        faults.attempt(place, [&] {
            try {
                std::rethrow_exception(errors[index]);
            } catch (const InputError& error) {
                const std::string entry = place.describe("");
                if (!std::string_view{error.what()}.starts_with(entry) || faulty_entries.insert(entry).second) throw;
            }
        });
    }
}

/// Loads every instance once, on all threads. Those with a fault are left out.
void describe_cases(Sources& sources, const Scenarios& all_scenarios, Campaign& campaign, Faults& faults) {
    const std::vector<Scenario>& scenarios = all_scenarios.items;
    std::vector<Case> cases(sources.items.size() * scenarios.size());
    const BestKnownTable best_known{campaign.plan.presentation.best_known, *campaign.problem, all_scenarios.shared};
    std::vector<std::exception_ptr> errors(sources.items.size());
    std::vector<std::vector<std::string>> notices(errors.size());
    std::vector<std::string> formats(cases.size());
    campaign.readings.resize(errors.size());
    share_out(sources.items.size(), arena_threads(), [&](std::size_t index) {
        try {
            const Notices heard;
            const ParsedOrigin parsed{*campaign.catalog, sources.items[index].origin};
            sources.items[index].origin = parsed.origin();
            for (std::size_t scenario = 0; scenario < scenarios.size(); ++scenario) {
                cases[(index * scenarios.size()) + scenario] =
                    describe_case(campaign, sources.items[index], parsed, scenarios[scenario], best_known,
                                  campaign.readings[index], formats[(index * scenarios.size()) + scenario]);
            }
            notices[index] = heard.lines();
        } catch (...) {
            errors[index] = std::current_exception();
        }
    });
    note_errors(sources, errors, faults);
    std::erase_if(cases, [](const Case& item) { return item.digest.empty(); });
    campaign.plan.cases = std::move(cases);
    faults.attempt({}, [&] { prepare_for_programs(formats, campaign); });
    std::erase(campaign.readings, "");
    for (const std::vector<std::string>& lines : notices) {
        for (const std::string& line : lines) notice({}, line);
    }
    for (const Sources::Item& source : sources.items) {
        for (const Scenario& scenario : scenarios) campaign.recipes.push_back({source.origin, scenario.options});
    }
}

void require_size(const Plan& plan, std::size_t cases, const Node& spec) {
    double runs = 0;
    for (std::size_t configuration = 0; configuration < plan.configurations.size(); ++configuration)
        runs += plan.runs_of(configuration);
    runs *= static_cast<double>(cases);
    if (runs > most_runs) spec.fail(fmt::format("this spec has {:.0f} runs; the limit is {}", runs, most_runs));
}

}  // namespace

void read_cases(const Node& spec, const std::filesystem::path& folder, Campaign& campaign, Faults& faults) {
    Plan& plan = campaign.plan;
    const Problem& problem = *campaign.problem;
    const Scenarios scenarios{plan.options, plan.scenarios, problem, faults};
    Sources sources = read_sources(spec.at("instances"), *campaign.catalog, problem, folder, plan.seed, faults);
    require_size(plan, sources.items.size() * scenarios.items.size(), spec);
    describe_cases(sources, scenarios, campaign, faults);
    plan.instances = std::move(sources.portable);
    for (const std::string& feature : plan.feature_names()) {
        const Parameter* setting = find_named(problem.options, feature);
        if (setting == nullptr) setting = find_named(problem.generator, feature);
        if (setting != nullptr && setting->former) plan.later_features.push_back(feature);
    }
}

std::string case_digest(const Problem& problem, const Instance& instance, const Settings& options) {
    // Options at their default are left out, so that a release may add one without orphaning stored runs.
    const Uncertainty* noise = instance.uncertainty();
    return hash_text(problem.name + " " + instance.digest() + problem.describe_changes(options) +
                     (noise != nullptr ? to_json(noise->own_cvs()) : ""));
}

}  // namespace shoplab
