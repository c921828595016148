#include "analysis/results.hpp"

#include <algorithm>

#include <utility>
#include "store/packing.hpp"

namespace shoplab {
namespace {

void keep_least(std::optional<Cost>& least, Cost value) { least = std::min(least.value_or(Cost::none()), value); }

void set_references(Results& results) {
    using Reference = Presentation::Reference;
    const Plan& plan = results.plan;
    const Presentation& presentation = plan.presentation;
    results.cases.assign(plan.cases.size(), {});
    // An unchecked cost is the best only where there is no schedule at all.
    std::vector<std::optional<Cost>> claimed(plan.cases.size());
    for (const RunResult& run : results.runs) {
        if (!run.ok) continue;
        const Slot slot = plan.slot(run.index);
        Results::CaseResult& item = results.cases[slot.in_case];
        keep_least(run.unchecked ? claimed[slot.in_case] : item.best, run.cost);
        item.lower_bound = std::max(item.lower_bound, run.lower_bound);
        const auto [least, most] = item.range.value_or(std::pair{run.cost, run.cost});
        item.range = {std::min(least, run.cost), std::max(most, run.cost)};
        if (plan.entry_of(slot.configuration).label == presentation.reference_algorithm)
            keep_least(item.reference, run.cost);
    }
    for (std::size_t index = 0; index < plan.cases.size(); ++index) {
        Results::CaseResult& item = results.cases[index];
        if (!item.best) item.best = claimed[index];
        if (presentation.reference == Reference::algorithm) continue;
        item.reference = presentation.reference == Reference::lower_bound ? item.lower_bound : item.best;
        if (presentation.reference == Reference::best_known && plan.cases[index].best_known)
            item.reference = plan.cases[index].best_known;
    }
}

bool calls_for_rdi(const Results& results) {
    const Presentation::Measure measure = results.plan.presentation.measure;
    if (measure != Presentation::Measure::by_objective) return measure == Presentation::Measure::rdi;
    for (std::size_t index = 0; index < results.cases.size(); ++index) {
        const Case& item = results.plan.cases[index];
        const auto& range = results.cases[index].range;
        if (item.objective.needs_due_dates() || (!item.has_bound() && range && range->first <= Cost{})) return true;
    }
    return false;
}

/// Leaves out the scenarios and the published means that belong to other objectives than the plan's.
void trim_to_cases(Plan& plan) {
    Node scenarios = Node::map();
    for (const Node& key : plan.scenarios.keys()) {
        if (std::ranges::count(plan.cases, key.as_text(), &Case::scenario) > 0)
            scenarios.add(key, plan.scenarios.at(key.as_text()));
    }
    plan.scenarios = std::move(scenarios);
    const Objective objective = plan.cases.front().objective;
    for (PublishedValues* values : {&plan.presentation.arpd, &plan.presentation.f}) {
        std::erase_if(*values, [&](const PublishedValue& value) {
            const std::string* named = value.keys.find("objective");
            return named != nullptr ? *named != objective.name()
                                    : value.keys.find("scenario") == nullptr && objective != Objective{};
        });
    }
}

/// True unless a race has left it out.
bool is_in_campaign(const Plan& plan, std::size_t index) {
    if (!plan.race) return true;
    const Slot slot = plan.slot(index);
    return plan.race->entrants.at(slot.configuration).has_run(plan.block_of(slot));
}

/// The mark goes into the names, so that it reaches every table and figure.
void mark_unchecked(Results& results) {
    Plan& plan = results.plan;
    std::vector<bool>& marked = results.has_unchecked;
    marked.resize(plan.configurations.size());
    for (const RunResult& run : results.runs) {
        if (!run.unchecked) continue;

        const std::size_t configuration = plan.slot(run.index).configuration;
        if (!marked[configuration]) plan.configurations[configuration].name += " (unchecked)";
        marked[configuration] = true;
    }
}

/// Adds another store's builds, and returns the ids that they get.
std::map<int, int> add_builds(const std::map<int, Build>& more, std::map<int, Build>& builds) {
    std::map<int, int> ids;
    for (const auto& [id, build] : more) {
        const auto same = std::ranges::find(builds, build, &std::pair<const int, Build>::second);
        ids[id] = same != builds.end() ? same->first : builds.empty() ? 1 : builds.rbegin()->first + 1;
        builds.emplace(ids[id], build);
    }
    return ids;
}

}  // namespace

Results::Results(const StoreReader& store, const std::vector<std::filesystem::path>& shards) {
    StoreReader::LastCampaign campaign = store.last_campaign();
    plan = std::move(campaign.plan);
    spec_text = std::move(campaign.spec_text);
    started = std::move(campaign.started);

    if (plan.race) {
        plan.replications = plan.race->replications;
        plan.finish();
    }

    std::vector<bool> done(plan.size());
    const auto take = [&](std::size_t index, const StoredRun& run) {
        if (done[index] || !is_in_campaign(plan, index)) return;
        runs.push_back({run.figures, index});
        if (!run.figures.ok) {
            failures[index] = {std::string{run.status}, std::string{run.message}};
            return;
        }
        done[index] = true;
        failures.erase(index);
        if (!run.measures.empty()) measures[index] = unpack_reals(run.measures);
    };
    other_rows = store.scan(plan, take);
    builds = store.builds();
    for (const std::filesystem::path& folder : shards) {
        if (!StoreReader::exists(folder)) continue;
        const StoreReader shard{folder};
        const std::size_t first = runs.size();
        shard.scan(plan, take);
        const std::map<int, int> ids = add_builds(shard.builds(), builds);
        for (std::size_t at = first; at < runs.size(); ++at) runs[at].build = ids.at(runs[at].build);
    }

    std::ranges::reverse(runs);
    std::ranges::stable_sort(runs, {}, &RunResult::index);
    runs.erase(std::unique(runs.begin(), runs.end(),
                           [](const RunResult& a, const RunResult& b) { return a.index == b.index; }),
               runs.end());
    mark_unchecked(*this);
    settle();
}

void Results::settle() {
    for (Case& item : plan.cases) {
        if (!item.has_bound()) item.best_known.reset();
    }
    set_references(*this);
    unchecked = std::ranges::count_if(runs, &RunResult::unchecked);
    by_rdi = calls_for_rdi(*this);
}

Results Results::part(Objective objective) const {
    Results part;
    part.plan = plan;
    std::erase_if(part.plan.cases, [&](const Case& item) { return item.objective != objective; });
    trim_to_cases(part.plan);
    part.plan.finish();
    part.builds = builds;
    part.has_unchecked = has_unchecked;
    std::vector<std::size_t> numbers{0};
    for (const Case& item : plan.cases) numbers.push_back(numbers.back() + (item.objective == objective ? 1 : 0));
    for (RunResult run : runs) {
        Slot slot = plan.slot(run.index);
        if (plan.cases[slot.in_case].objective != objective) continue;
        slot.in_case = numbers[slot.in_case];
        const std::size_t old = std::exchange(run.index, part.plan.index(slot));
        if (!run.ok) part.failures[run.index] = failures.at(old);
        if (measures.contains(old)) part.measures[run.index] = measures.at(old);
        part.runs.push_back(run);
    }
    part.settle();
    return part;
}

std::optional<double> Results::rdi(std::size_t in_case, Cost cost) const {
    if (!cases[in_case].range) return std::nullopt;
    const auto [least, most] = *cases[in_case].range;
    if (cost <= least) return 0;
    if (cost >= most) return 100;
    return 100 * static_cast<double>(cost.ticks() - least.ticks()) / static_cast<double>(most.ticks() - least.ticks());
}

std::optional<double> Results::deviation(const RunResult& run) const {
    return run.ok ? deviation(plan.slot(run.index).in_case, run.cost) : std::nullopt;
}

void for_each_objective(const Results& results, const std::function<void(const Results&, const std::string&)>& visit) {
    const std::vector<Objective> objectives = results.plan.objectives();
    if (objectives.size() < 2) return visit(results, "");
    for (const Objective objective : objectives) visit(results.part(objective), objective.name());
}

std::optional<double> Results::rpd(const RunResult& run) const {
    return run.ok ? rpd(plan.slot(run.index).in_case, run.cost) : std::nullopt;
}

std::optional<double> Results::rpd(std::size_t in_case, Cost cost) const {
    const std::optional<Cost> reference = cases[in_case].reference;
    return reference ? std::optional{percent_above(cost, *reference)} : std::nullopt;
}

}  // namespace shoplab
