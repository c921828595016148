#include "experiment/results.hpp"

#include <algorithm>

#include "experiment/packing.hpp"

namespace shoplab {
namespace {

void keep_least(std::optional<Time>& least, Time value) { least = std::min(least.value_or(never), value); }

void set_references(Results& results) {
    using Reference = Presentation::Reference;
    const Plan& plan = results.plan;
    const Presentation& presentation = plan.presentation;
    results.cases.resize(plan.cases.size());
    // An unchecked cost is the best only where there is no schedule at all.
    std::vector<std::optional<Time>> claimed(plan.cases.size());
    for (const RunResult& run : results.runs) {
        if (!run.ok) continue;
        const Slot slot = plan.slot(run.index);
        Results::CaseResult& item = results.cases[slot.in_case];
        keep_least(run.unchecked ? claimed[slot.in_case] : item.best, run.makespan);
        item.lower_bound = std::max(item.lower_bound, run.lower_bound);
        if (plan.entry_of(slot.configuration).label == presentation.reference_algorithm)
            keep_least(item.reference, run.makespan);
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

/// True unless a race has left it out.
bool is_in_campaign(const Plan& plan, std::size_t index) {
    if (!plan.race) return true;
    const Slot slot = plan.slot(index);
    return std::ranges::binary_search(plan.race->entrants.at(slot.configuration).blocks, plan.block_of(slot));
}

/// The mark goes into the names, so that it reaches every table and figure.
void mark_unchecked(Results& results) {
    Plan& plan = results.plan;
    std::vector<bool> marked(plan.configurations.size());
    for (const RunResult& run : results.runs) {
        if (!run.unchecked) continue;
        ++results.unchecked;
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
    set_references(*this);
    mark_unchecked(*this);
}

std::optional<double> Results::rpd(const RunResult& run) const {
    return run.ok ? rpd(plan.slot(run.index).in_case, run.makespan) : std::nullopt;
}

std::optional<double> Results::rpd(std::size_t in_case, Time makespan) const {
    const std::optional<Time> reference = cases[in_case].reference;
    return reference ? percent_above(makespan, *reference) : std::nullopt;
}

std::string Results::describe_reference() const {
    using Reference = Presentation::Reference;
    const Presentation& presentation = plan.presentation;
    if (presentation.reference == Reference::lower_bound) return "the best lower bound";
    if (presentation.reference == Reference::algorithm)
        return "the best makespan of " + presentation.reference_algorithm;
    const auto known = std::ranges::count_if(plan.cases, [](const Case& item) { return item.best_known.has_value(); });
    if (presentation.reference == Reference::campaign_best || known == 0) return "the campaign's best makespan";
    return known == std::ssize(plan.cases) ? "the best-known makespan"
                                           : "the best-known makespan where there is one, else the campaign's best";
}

}  // namespace shoplab
