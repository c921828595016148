#include "plan/campaign.hpp"

#include <fmt/format.h>

#include <atomic>

#include "base/hash.hpp"
#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "plan/best_known.hpp"
#include "plan/presentation_check.hpp"
#include "plan/program_terms.hpp"
#include "search/threads.hpp"
#include "spec/sources.hpp"

namespace shoplab {
namespace {

constexpr std::int64_t most_runs = 100'000'000;

struct Scenario {
    std::string name;
    Settings options;
    Settings features;  ///< The options that any scenario names.
};

std::vector<Scenario> read_scenarios(const Node& node, const Problem& problem) {
    if (node.keys().empty()) return {{"default", problem.read_options({})}};
    std::vector<Scenario> scenarios;
    for (const Node& key : node.keys())
        scenarios.push_back({key.as_name(), problem.read_options(node.at(key.as_text()))});
    for (const Parameter& option : problem.options) {
        if (std::ranges::none_of(node.values(), [&](const Node& given) { return given.find(option.name) != nullptr; }))
            continue;
        for (Scenario& scenario : scenarios) scenario.features.set(option.name, scenario.options.text(option.name));
    }
    return scenarios;
}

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

Method read_method(const Node& node, const BudgetRule& budget, const Problem& problem,
                   const std::filesystem::path& folder) {
    std::vector<std::string> keys{"name", "label", "parameters", "paired", "exclude", "budget"};
    const Node* name = node.find("name");
    if (name == nullptr || name->as_text() != external_name) {
        node.allow_keys(keys);
        return {&problem.algorithm(node.at("name"))};
    }
    keys.insert(keys.end(), ExternalProgram::keys().begin(), ExternalProgram::keys().end());
    node.allow_keys(keys);
    std::vector<std::string> limits;
    for (const Node& key : budget.node().keys()) limits.push_back(key.as_text());
    const auto program = std::make_shared<const ExternalProgram>(node, folder, limits);
    return {&program->algorithm(), program};
}

void read_entry(const Node& item, const BudgetRule& shared_budget, const std::filesystem::path& folder,
                Campaign& campaign) {
    Node node = item.is_scalar() ? Node{Node::Kind::map, "", item.place()} : item;
    if (item.is_scalar()) node.add("name", item);
    const BudgetRule budget = node.find("budget") != nullptr ? BudgetRule{node.at("budget")} : shared_budget;
    Method& method = campaign.methods.emplace_back(read_method(node, budget, *campaign.problem, folder));
    const Algorithm& algorithm = *method.algorithm;
    Entry entry{node.find("label") != nullptr ? node.at("label").as_name() : algorithm.name, algorithm.name};
    if (method.program) entry.program = method.program->portable();
    Plan& plan = campaign.plan;
    if (std::ranges::count(plan.entries, entry.label, &Entry::label) > 0) {
        node.fail(fmt::format("two algorithms are labelled '{}'; give each a 'label' of its own", entry.label));
    }

    if (algorithm.kind != Algorithm::Kind::constructive) entry.budget = budget;
    const Node values = node.find("parameters") != nullptr ? node.at("parameters") : Node{};
    const Grid grid = expand_grid(algorithm.parameters, values, node, algorithm.name);
    if (algorithm.kind != Algorithm::Kind::constructive && budget.is_empty() && !method.program) {
        node.fail(
            fmt::format("{} needs a budget, such as 'budget: {{iterations: 1000}}' or 'budget: {{cpu_seconds: 1}}'",
                        algorithm.name));
    }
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
    for (const Method& method : campaign.methods) {
        const Algorithm& algorithm = *method.algorithm;
        std::string why = algorithm.refuses ? algorithm.refuses(*instance) : "";
        if (method.program)
            why = method.program->refuses({problem, *instance, parsed.origin(), scenario.options, source.name});
        if (!why.empty()) {
            throw InputError{source.place, fmt::format("{} cannot solve {} in the scenario '{}': {}", algorithm.name,
                                                       source.name, scenario.name, why)};
        }
    }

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
        for (const auto& [name, value] : features->entries()) item.features.set(name, value);
    }
    if (const auto own = best_known.find(item, *instance, !problem.describe_changes(scenario.options).empty()))
        item.best_known = own;
    return item;
}

/// Loads every instance once, on all threads, and reports the fault that comes first in the spec.
void describe_cases(Sources& sources, const std::vector<Scenario>& scenarios, Campaign& campaign) {
    std::vector<Case> cases(sources.items.size() * scenarios.size());
    const BestKnownTable best_known{campaign.plan.presentation.best_known, campaign.problem->name};
    std::vector<std::exception_ptr> errors(sources.items.size());
    std::vector<std::vector<std::string>> notices(errors.size());
    std::vector<std::string> formats(cases.size());
    campaign.readings.resize(errors.size());
    std::atomic<std::size_t> a_failure{errors.size()};
    share_out(sources.items.size(), arena_threads(), [&](std::size_t index) {
        if (index > a_failure) return;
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
            a_failure = index;
        }
    });
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
    campaign.plan.cases = std::move(cases);
    prepare_for_programs(formats, campaign);
    std::erase(campaign.readings, "");
    for (const std::vector<std::string>& lines : notices) {
        for (const std::string& line : lines) notice({}, line);
    }
    for (const Sources::Item& source : sources.items) {
        for (const Scenario& scenario : scenarios) campaign.recipes.push_back({source.origin, scenario.options});
    }
}

void require_no_ranges(const Campaign& campaign) {
    for (const Method& method : campaign.methods) {
        if (const ParameterSpace* space = method.space())
            throw InputError{Place{space->dimensions.front().place.source},
                             "only shoplab tune samples a parameters_file"};
        if (method.ranges.empty()) continue;
        throw InputError{method.ranges.front().place,
                         fmt::format("{} is a range, which only shoplab tune samples; list its values to run them all",
                                     method.ranges.front().name)};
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

void Campaign::complete(Configuration& configuration) const {
    const Entry& entry = plan.entries[configuration.entry];
    const Algorithm& algorithm = *methods[configuration.entry].algorithm;
    configuration.seeded = algorithm.kind == Algorithm::Kind::randomized &&
                           !(algorithm.ignores_seed && algorithm.ignores_seed(configuration.settings));
    // No parameter can have this name.
    if (const auto& program = methods[configuration.entry].program)
        configuration.settings.set("(program)", program->digest(configuration.levels));
    configuration.name = entry.label;
    for (const std::string& factor : entry.factors) {
        if (const std::string* level = configuration.levels.find(factor))
            configuration.name += fmt::format(" {}={}", factor, *level);
    }
}

std::filesystem::path Campaign::default_folder() const {
    const std::string name = replace_all(plan.name, "/", "_");
    return std::filesystem::path{"results"} / (name.starts_with('.') ? "_" + name : name);
}

Campaign read_campaign(const Catalog& catalog, const std::filesystem::path& path, double budget_scale,
                       Purpose purpose) {
    return parse_campaign(catalog, decode_text(read_input(path), Place::in(path.string())), path, budget_scale,
                          purpose);
}

Campaign parse_campaign(const Catalog& catalog, std::string text, const std::filesystem::path& path,
                        double budget_scale, Purpose purpose) {
    const Notices notices;
    const Node spec = parse_document(text, Place::in(path.string()));
    if (spec.is_null()) throw InputError{Place::in(path.string()), "this spec is empty"};
    spec.allow_keys({"name", "title", "problem", "seed", "instances", "scenarios", "algorithms", "replications",
                     "budget", "reference", "analysis", "report", "published", "best_known", "tune"});
    const auto optional = [&](const char* key, const Node& fallback) {
        return spec.find(key) != nullptr ? spec.at(key) : fallback;
    };

    Campaign campaign{&catalog, &find_problem(catalog, optional("problem", Node::string(catalog.front().name)))};
    campaign.spec_text = std::move(text);
    Plan& plan = campaign.plan;
    plan.name = optional("name", Node::string(path.stem().string())).as_name();
    plan.title = std::string{trim(one_line(optional("title", Node::string("")).as_text()))};
    plan.problem = campaign.problem->name;
    plan.seed = optional("seed", Node::integer(1)).as_integer(0);
    plan.replications = static_cast<int>(optional("replications", Node::integer(1)).as_integer(1, most_runs));
    plan.budget_scale = budget_scale;
    plan.scenarios = optional("scenarios", {});
    plan.presentation = Presentation::read(spec, path.parent_path());

    campaign.race_rules = RaceRules::read(optional("tune", {}));
    campaign.race_place = optional("tune", spec).place();
    campaign.fixes_replications = spec.find("replications") != nullptr;

    const BudgetRule budget{optional("budget", {})};
    for (const Node& item : spec.at("algorithms").one_or_more()) read_entry(item, budget, path.parent_path(), campaign);
    if (purpose == Purpose::run) require_no_ranges(campaign);
    const std::vector<Scenario> scenarios = read_scenarios(plan.scenarios, *campaign.problem);
    Sources sources = read_sources(spec.at("instances"), catalog, *campaign.problem, path.parent_path(), plan.seed);
    require_size(plan, sources.items.size() * scenarios.size(), spec);
    describe_cases(sources, scenarios, campaign);
    plan.instances = std::move(sources.portable);
    plan.finish();
    check_presentation(plan, spec, campaign.warnings);
    constexpr std::size_t most_notices = 50;
    plan.notices = notices.lines();
    if (plan.notices.size() > most_notices) {
        plan.notices.resize(most_notices);
        plan.notices.push_back(fmt::format("there are {} more notices; shoplab solve shows those of a file",
                                           notices.lines().size() - most_notices));
    }
    campaign.warnings.insert(campaign.warnings.end(), plan.notices.begin(), plan.notices.end());
    return campaign;
}

std::string case_digest(const Problem& problem, const Instance& instance, const Settings& options) {
    // Options at their default are left out, so that a release may add one without orphaning stored runs.
    return hash_text(problem.name + " " + instance.digest() + problem.describe_changes(options));
}

}  // namespace shoplab
