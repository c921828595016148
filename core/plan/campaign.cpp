#include "plan/campaign.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "plan/cases.hpp"
#include "plan/entries.hpp"
#include "plan/presentation_check.hpp"

namespace shoplab {
namespace {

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

}  // namespace shoplab
