#include "plan/campaign.hpp"

#include <fmt/format.h>

#include <set>

#include "base/hash.hpp"
#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "plan/best_known.hpp"
#include "plan/presentation_check.hpp"
#include "plan/program_terms.hpp"
#include "plan/scenarios.hpp"
#include "search/threads.hpp"
#include "spec/sources.hpp"
#include "spec/steps.hpp"

namespace shoplab {
namespace {

constexpr std::int64_t most_runs = 100'000'000;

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

void require_no_ranges(const Campaign& campaign, Faults& faults) {
    for (const Method& method : campaign.methods) {
        for (const Grid::Range& range : method.ranges) {
            faults.attempt(range.place, [&] {
                throw InputError{range.place,
                                 fmt::format("{} is a range, which only shoplab tune samples; to run some of its "
                                             "values, list them or write {{from: A, to: B, step: C}}",
                                             range.name)};
            });
        }
        if (const ParameterSpace* space = method.space()) {
            faults.attempt({}, [&] {
                throw InputError{Place{space->dimensions.front().place.source},
                                 "only shoplab tune samples a parameters_file"};
            });
        }
    }
}

void require_one_objective(const Plan& plan, const Place& place) {
    const std::vector<Objective> objectives = plan.objectives();
    if (objectives.size() < 2) return;
    throw InputError{place, fmt::format("a race ranks all its runs together, but this spec has the objectives {} and "
                                        "{}; race each in a spec of its own",
                                        objectives[0].name(), objectives[1].name())};
}

void require_size(const Plan& plan, std::size_t cases, const Node& spec) {
    double runs = 0;
    for (std::size_t configuration = 0; configuration < plan.configurations.size(); ++configuration)
        runs += plan.runs_of(configuration);
    runs *= static_cast<double>(cases);
    if (runs > most_runs) spec.fail(fmt::format("this spec has {:.0f} runs; the limit is {}", runs, most_runs));
}

/// The keys that need no problem to be checked.
void read_plain_keys(const Node& spec, const std::filesystem::path& path, Campaign& campaign, Faults& faults) {
    Plan& plan = campaign.plan;
    const auto read = [&](const char* key, const Node& fallback, const std::function<void(const Node&)>& take) {
        const Node& node = spec.find(key) != nullptr ? spec.at(key) : fallback;
        faults.attempt(node.place(), [&] { take(node); });
    };
    read("name", Node::string(path.stem().string()), [&](const Node& node) { plan.name = node.as_name(); });
    read("title", Node::string(""), [&](const Node& node) { plan.title = trim(one_line(node.as_text())); });
    read("seed", Node::integer(1), [&](const Node& node) { plan.seed = node.as_integer(0); });
    read("replications", Node::integer(1),
         [&](const Node& node) { plan.replications = static_cast<int>(node.as_integer(1, most_runs)); });
    read("options", {}, [&](const Node& node) { plan.options = node; });
    read("scenarios", {}, [&](const Node& node) { plan.scenarios = node; });
    read("tune", {},
         [&](const Node& node) { campaign.race_rules = RaceRules::read(faults.sound_part(node, RaceRules::read)); });
    plan.presentation = Presentation::read(spec, path.parent_path(), faults);
    campaign.race_place = (spec.find("tune") != nullptr ? spec.at("tune") : spec).place();
    campaign.fixes_replications = spec.find("replications") != nullptr;
}

/// After a typo, the problem that was meant, so that the rest can be checked. Null if none is near.
const Problem* problem_of(const Node& spec, const Catalog& catalog, Faults& faults) {
    const Node* name = spec.find("problem");
    const Problem* problem = &catalog.front();
    if (name == nullptr || faults.attempt(name->place(), [&] { problem = &find_problem(catalog, *name); }))
        return problem;
    const std::vector<std::string> names = names_of(catalog);
    const std::string* meant = name->is_scalar() ? suggested_for(name->as_text(), names) : nullptr;
    return meant != nullptr ? find_named(catalog, *meant) : nullptr;
}

/// An entry with a fault is left out.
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

/// Plan::finish() would stop at the first.
void check_budgets(const Plan& plan, Faults& faults) {
    for (const Entry& entry : plan.entries) {
        faults.attempt(entry.budget.node().place(), [&] {
            for (const Case& item : plan.cases) entry.budget.resolve(item.jobs, item.machines, plan.budget_scale);
        });
    }
}

std::vector<std::string> possible_features(const Problem& problem) {
    std::vector<std::string> names{"n", "m"};
    for (const Parameters* declared : {&problem.options, &problem.generator}) {
        for (const Parameter& parameter : *declared) names.push_back(parameter.name);
    }
    return names;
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
    const Node document = parse_document(text, Place::in(path.string()));
    if (document.is_null()) throw InputError{Place::in(path.string()), "this spec is empty"};
    Faults faults;
    const Node spec = faults.with_known_keys(
        document, {"name", "title", "problem", "seed", "instances", "options", "scenarios", "algorithms",
                   "replications", "budget", "reference", "analysis", "report", "published", "best_known", "tune"});
    Campaign campaign{&catalog, problem_of(spec, catalog, faults)};
    campaign.spec_text = std::move(text);
    Plan& plan = campaign.plan;
    plan.budget_scale = budget_scale;
    read_plain_keys(spec, path, campaign, faults);
    const BudgetRule budget =
        spec.find("budget") != nullptr ? BudgetRule::read(spec.at("budget"), faults) : BudgetRule{};
    if (campaign.problem == nullptr) faults.throw_if_any();

    plan.problem = campaign.problem->name;
    const std::size_t earlier = faults.count();
    faults.attempt(spec.place(),
                   [&] { read_entries(spec.at("algorithms"), budget, path.parent_path(), campaign, faults); });
    faults.attempt(spec.place(), [&] { read_cases(spec, path.parent_path(), campaign, faults); });
    faults.count() == earlier ? check_presentation(plan, spec, campaign.warnings, faults)
                              : check_presentation_in_part(plan, spec, possible_features(*campaign.problem), faults);
    check_budgets(plan, faults);
    if (purpose == Purpose::run) require_no_ranges(campaign, faults);
    if (purpose == Purpose::race)
        faults.attempt(campaign.race_place, [&] { require_one_objective(plan, campaign.race_place); });
    faults.throw_if_any();
    plan.finish();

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
