#include "report/race_report.hpp"

#include <fmt/format.h>

#include <numeric>

#include "analysis/scores.hpp"
#include "base/text.hpp"
#include "plan/workload.hpp"
#include "report/race_figures.hpp"
#include "report/study_text.hpp"

namespace shoplab {
namespace {

using Fate = RaceRecord::Fate;

std::string describe_ending(const RaceRecord& race) {
    using Ending = RaceRecord::Ending;
    const std::size_t others = std::max<std::size_t>(race.survivors.size(), 1) - 1;
    if (race.ending == Ending::none) return "The race is unfinished, so this may change.";
    if (others == 0) return "It is the only survivor.";
    return fmt::format("{} had not been shown to be worse when {}.", count_of(others, "other survivor"),
                       race.ending == Ending::no_blocks   ? "the instances and replications ran out"
                       : race.ending == Ending::no_budget ? "the total budget was spent"
                                                          : "as few were left as the spec asks for");
}

/// The runs that the race left out are priced by its own, algorithm by algorithm.
std::string describe_savings(const Results& results) {
    const Plan& plan = results.plan;
    std::vector<double> seconds(plan.entries.size());
    std::vector<double> work(plan.entries.size());
    for (const RunResult& run : results.runs) {
        const Slot slot = plan.slot(run.index);
        seconds[plan.configurations[slot.configuration].entry] += run.cpu_seconds;
        work[plan.configurations[slot.configuration].entry] += nominal_work(plan, slot);
    }
    double whole = 0;
    for (std::size_t configuration = 0; configuration < plan.configurations.size(); ++configuration) {
        const std::size_t entry = plan.configurations[configuration].entry;
        for (std::size_t in_case = 0; in_case < plan.cases.size() && work[entry] > 0; ++in_case)
            whole += plan.runs_of(configuration) * nominal_work(plan, {in_case, configuration}) * seconds[entry] /
                     work[entry];
    }
    const double used = std::accumulate(seconds.begin(), seconds.end(), 0.0);
    return fmt::format(
        "The race used {} and {} of CPU time. That is {}% of the {} runs of all {} on every instance and seed, and "
        "saved about {} of CPU time.",
        count_of(results.runs.size(), "run"), format_duration(used),
        format_fixed(100.0 * static_cast<double>(results.runs.size()) / static_cast<double>(plan.size()), 1),
        plan.size(),
        count_of(plan.configurations.size(), plan.race->sampled ? "sampled configuration" : "configuration"),
        format_duration(std::max(whole - used, 0.0)));
}

const RunResult* run_on(const Results& results, std::size_t configuration, int block) {
    const std::size_t index = results.plan.index(results.plan.slot_on(block, configuration));
    const auto found = std::ranges::lower_bound(results.runs, index, {}, &RunResult::index);
    return found != results.runs.end() && found->index == index && found->ok ? &*found : nullptr;
}

Table dropped_table(const Results& results) {
    const Plan& plan = results.plan;
    const RaceRecord& race = *plan.race;
    Table table{
        "dropped", "Dropped configurations, the last first", {"Step", "Round", "Configuration", "Runs", "Cause"}};
    std::vector<std::size_t> order(race.entrants.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t index) { return race.entrants[index].left; });
    for (const std::size_t index : order) {
        const RaceRecord::Entrant& entrant = race.entrants[index];
        if (entrant.fate == Fate::alive) continue;
        table.rows.push_back({Cell::count(entrant.left), race.sampled ? Cell::count(entrant.round) : Cell{},
                              plan.configurations[index].name, Cell::count(entrant.blocks.size()),
                              entrant.fate == Fate::worse    ? "significantly worse than the leader"
                              : entrant.fate == Fate::failed ? "a run failed"
                                                             : "not among the best of its round"});
    }
    table.drop_empty_columns();
    table.notes.emplace_back(race.sampled ? "A step is the runs on one block. Round is the one that drew it."
                                          : "A step is the runs on one block.");
    return table;
}

}  // namespace

std::vector<std::string> race_findings(const Results& results) {
    const RaceRecord& race = *results.plan.race;
    if (race.survivors.empty()) return {"There is no winner: every run failed."};
    if (race.steps == 0) return {"The race has not finished its first block yet."};
    return {fmt::format("{}: {}. {}", race.ending == RaceRecord::Ending::none ? "In the lead" : "Winner",
                        results.plan.configurations[race.survivors.front()].name, describe_ending(race)),
            describe_savings(results)};
}

Table survivor_table(const Results& results) {
    const Plan& plan = results.plan;
    const RaceRecord& race = *plan.race;
    std::vector<int> blocks;
    for (const std::size_t survivor : race.survivors) {
        if (race.entrants[survivor].blocks.size() > blocks.size()) blocks = race.entrants[survivor].blocks;
    }
    std::erase_if(blocks, [&](int block) {
        return std::ranges::any_of(race.survivors,
                                   [&](std::size_t own) { return run_on(results, own, block) == nullptr; });
    });
    Table table{"survivors",
                fmt::format("Survivors, by {}", race.sampled      ? "their runs and those of similar configurations"
                                                : race.rules.by_t ? "mean"
                                                                  : "mean rank"),
                {"Rank", "Configuration", mean_deviation_heading(results), "CPU (s)"}};
    for (const std::size_t survivor : race.survivors) {
        Mean deviation;
        Mean seconds;
        for (const int block : blocks) {
            const RunResult& run = *run_on(results, survivor, block);
            deviation.add(results.deviation(run));
            seconds.add(run.cpu_seconds);
        }
        table.rows.push_back({Cell::count(table.rows.size() + 1), plan.configurations[survivor].name,
                              Cell::fixed(deviation.value(), 3), Cell::significant(seconds.value(), 3)});
    }
    table.notes.push_back(
        fmt::format("Means on the {} that they share, {}. These runs chose the survivors, so they flatter them; run "
                    "recommended.yaml on other instances for figures to publish.",
                    count_of(blocks.size(), "block"),
                    results.by_rdi ? "from 0 for an instance's best run to 100 for its worst"
                                   : "above " + describe_reference(results.plan)));
    return table;
}

void add_race(Page& page, const Results& results) {
    const RaceRecord& race = *results.plan.race;
    const RaceRules& rules = race.rules;
    page.add(Page::Heading{"The race"});
    page.say(fmt::format(
        "A block is an instance, in a scenario, with a seed. After {} blocks, and then after every {}, {} at a "
        "confidence of {} dropped the configurations that were worse than the leader. There is no ANOVA: the weaker "
        "configurations have fewer runs, on other blocks, so the design is not balanced and their means cannot be "
        "compared. For one, give shoplab run a grid around the survivors; it reuses these runs.",
        rules.first_test, rules.each_test == 1 ? "further one" : std::to_string(rules.each_test),
        rules.by_t ? "paired t tests" : "Friedman's test with Conover's comparisons", format_real(rules.confidence)));
    if (!race.survivors.empty()) page.add(survivor_table(results));
    for (Figure& figure : race_figures(results.plan)) page.add(std::move(figure));
    if (Table dropped = dropped_table(results); !dropped.rows.empty()) page.add(Page::Folded{std::move(dropped)});
}

}  // namespace shoplab
