#include "report/studies.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "io/document.hpp"
#include "report/table.hpp"

namespace shoplab {
namespace {

using stats::Design;
using stats::Factor;

struct Observation {
    Slot slot;
    double rpd;
};

std::vector<Observation> runs_of(const Results& results, const std::vector<bool>& included) {
    std::vector<Observation> observations;
    for (const RunResult& run : results.runs) {
        const Slot slot = results.plan.slot(run.index);
        if (const auto rpd = results.rpd(run); rpd && included[slot.configuration])
            observations.push_back({slot, *rpd});
    }
    return observations;
}

/// A factor whose codes are numbers in the plan, without those that have no observation. Returns them in `numbers`.
template <class Number>
Factor numbered_factor(std::string name, const std::vector<Observation>& observations, const Number& number_of,
                       std::vector<std::size_t>* numbers = nullptr) {
    Factor factor{std::move(name)};
    for (const Observation& observation : observations) {
        const std::string level = std::to_string(number_of(observation.slot));
        factor.add(&level);
    }
    factor.sort_numbers();
    for (std::size_t level = 0; numbers != nullptr && level < factor.levels.size(); ++level)
        numbers->push_back(std::stoull(factor.levels[level]));
    return factor;
}

std::vector<double> responses(const std::vector<Observation>& observations) {
    std::vector<double> values;
    for (const Observation& observation : observations) values.push_back(observation.rpd);
    return values;
}

/// Each configuration's means on the cases, or else the seeds, that all have.
stats::CompleteBlocks complete_blocks(const std::vector<Observation>& observations, bool by_seed) {
    std::vector<std::size_t> configurations;
    const Factor treatment =
        numbered_factor("", observations, [](const Slot& slot) { return slot.configuration; }, &configurations);
    const Factor block =
        numbered_factor("", observations, [&](const Slot& slot) { return by_seed ? slot.replication : slot.in_case; });
    stats::CompleteBlocks table{responses(observations), treatment, block};
    for (int& level : table.treatments) level = static_cast<int>(configurations[level]);
    return table;
}

/// Factors that advance together are one factor.
void merge_paired(Design& design) {
    std::vector<Factor>& factors = design.factors;
    for (std::size_t first = 0; first < factors.size(); ++first) {
        for (std::size_t second = factors.size() - 1; second > first; --second) {
            Factor& kept = factors[first];
            const Factor& other = factors[second];
            if (kept.size() < 2 || kept.codes != other.codes) continue;
            kept.name += "+" + other.name;
            for (int level = 0; level < kept.size(); ++level) kept.levels[level] += " / " + other.levels[level];
            factors.erase(factors.begin() + static_cast<std::ptrdiff_t>(second));
        }
    }
}

Design design_of(const Plan& plan, const std::vector<Observation>& observations,
                 const std::vector<std::string>& columns, bool with_cases) {
    Design design{"RPD (%)", 0, responses(observations)};
    for (const std::string& column : columns) {
        Factor& factor = design.factors.emplace_back(column);
        for (const Observation& observation : observations)
            factor.add(plan.find(observation.slot.configuration, column));
    }
    if (with_cases) {
        std::vector<std::string> features = plan.presentation.features;
        if (plan.scenarios.keys().size() > 1) features.emplace_back("scenario");
        for (const std::string& feature : features) {
            Factor& factor = design.factors.emplace_back(feature);
            for (const Observation& observation : observations)
                factor.add(plan.cases[observation.slot.in_case].find(feature));
        }
        design.block = numbered_factor("instance", observations, [](const Slot& slot) { return slot.in_case; });
        if (design.block->size() < 2) design.block.reset();
    }
    merge_paired(design);
    return design;
}

/// Rank tests need the instances, which one mean per configuration has averaged away.
void borrow_rank_tests(stats::Analysis& analysis, Design of_runs) {
    const stats::Analysis blocked{std::move(of_runs), false, analysis.alpha};
    for (std::size_t index = 0; index < std::min(analysis.ranks.size(), blocked.ranks.size()); ++index) {
        if (blocked.design.factors[index].levels == analysis.design.factors[index].levels &&
            analysis.anova.means[index].adjusted)
            analysis.ranks[index] = blocked.ranks[index];
    }
}

Study study(const Results& results, Study outline, const std::vector<bool>& included,
            const std::vector<std::string>& columns, bool by_means) {
    const Plan& plan = results.plan;
    std::vector<Observation> observations = runs_of(results, included);
    std::string basis = count_of(observations.size(), "run");
    if (plan.cases.size() > 1)
        basis += plan.scenarios.keys().size() > 1 ? ", with each instance in each scenario as a block"
                                                  : ", with the instances as blocks";
    if (by_means && !observations.empty()) {
        const stats::CompleteBlocks table = complete_blocks(observations, false);
        observations.clear();
        for (std::size_t index = 0; index < table.samples.size(); ++index) {
            Mean mean;
            for (const double value : table.samples[index]) mean.add(value);
            observations.push_back({{0, static_cast<std::size_t>(table.treatments[index])}, *mean.value()});
        }
        basis = fmt::format("one mean for each of {}, over the {} that all have",
                            count_of(observations.size(), "configuration"), count_of(table.blocks(), "instance"));
    }
    if (observations.size() < 2) {
        outline.introduction = "There are too few results to analyse.";
        return outline;
    }
    try {
        outline.analysis.emplace(design_of(plan, observations, columns, !by_means), plan.presentation.interactions,
                                 plan.presentation.alpha);
        if (by_means) borrow_rank_tests(*outline.analysis, design_of(plan, runs_of(results, included), columns, true));
        outline.introduction += "The analysis has " + basis + ".";
    } catch (const InputError& error) {
        outline.introduction = fmt::format("There is no ANOVA: {}.", error.what());
    }
    if (!by_means && plan.replications > 1 && plan.cases.size() > 1) {
        outline.introduction +=
            " Its F tests count every run, so they speak of these instances; the rank tests and the recommendation "
            "count instances.";
    }
    if (!by_means && plan.replications > 1 && std::ranges::any_of(observations, [&](const Observation& item) {
            return plan.runs_of(item.slot.configuration) == 1;
        })) {
        outline.introduction += " A deterministic configuration counts once per instance.";
    }
    return outline;
}

Study algorithm_study(const Scores& scores) {
    constexpr std::size_t most_configurations = 60;
    const Plan& plan = scores.results.plan;
    Study outline{"Algorithms", "-algorithms"};
    std::vector<bool> included(plan.configurations.size(), plan.configurations.size() <= most_configurations);
    if (!included.front()) {
        std::vector<bool> entered(plan.entries.size());
        for (const std::size_t configuration : scores.ranking) {
            const std::size_t entry = plan.configurations[configuration].entry;
            included[configuration] = !entered[entry];
            entered[entry] = true;
        }
        outline.introduction =
            "Each algorithm enters with its best configuration, which flatters those that have many. ";
    }
    // Only the names of configurations are marked as unchecked.
    const bool one_each =
        std::ranges::count(included, true) <= std::ssize(plan.entries) && scores.results.unchecked == 0;
    return study(scores.results, outline, included, {one_each ? "algorithm" : "configuration"}, false);
}

}  // namespace

std::vector<Study> studies_of(const Scores& scores) {
    const Plan& plan = scores.results.plan;
    std::vector<Study> studies;
    if (plan.entries.size() > 1) studies.push_back(algorithm_study(scores));
    for (std::size_t index = 0; index < plan.entries.size(); ++index) {
        const Entry& entry = plan.entries[index];
        const bool of_cases = plan.entries.size() == 1 && !plan.presentation.features.empty();
        if (entry.factors.empty() && !of_cases) continue;
        std::vector<bool> included;
        for (const Configuration& configuration : plan.configurations) included.push_back(configuration.entry == index);
        const bool unchecked = std::ranges::any_of(
            scores.cells, [&](const Score& cell) { return included[cell.configuration] && cell.best->unchecked; });
        studies.push_back(study(
            scores.results, {"Factors of " + entry.label + (unchecked ? " (unchecked)" : ""), "-" + slug(entry.label)},
            included, entry.factors, plan.presentation.configuration_means));
    }
    if (studies.size() == 1) studies.front().suffix.clear();
    return studies;
}

std::optional<Recommendation> recommend(const Scores& scores) {
    const Plan& plan = scores.results.plan;
    const std::vector<Observation> observations =
        runs_of(scores.results, std::vector<bool>(plan.configurations.size(), true));
    if (observations.empty()) return std::nullopt;
    // On a single instance, the seeds are what the configurations have in common.
    const bool by_seed = plan.cases.size() == 1 && plan.replications > 1 &&
                         std::ranges::all_of(plan.configurations, &Configuration::seeded);
    return Recommendation{stats::compare_treatments(complete_blocks(observations, by_seed), plan.presentation.alpha),
                          names_of(plan.configurations),
                          by_seed                            ? "seed"
                          : plan.scenarios.keys().size() > 1 ? "case"
                                                             : "instance"};
}

std::string spec_of(const Plan& plan, std::size_t configuration) {
    const Entry& entry = plan.entry_of(configuration);
    Node algorithm = Node::map({{"name", Node::string(entry.algorithm)}, {"label", Node::string(entry.label)}});
    for (const Node& key : entry.program.keys()) algorithm.add(key, entry.program.at(key.as_text()));
    const Settings& levels = plan.configurations[configuration].levels;
    if (!levels.entries().empty()) algorithm.add("parameters", levels.to_node());

    Node spec = Node::map({{"name", Node::string(plan.name + "-recommended")},
                           {"problem", Node::string(plan.problem)},
                           {"seed", Node::integer(static_cast<std::int64_t>(plan.seed))},
                           {"instances", plan.instances}});
    if (!plan.scenarios.keys().empty()) spec.add("scenarios", plan.scenarios);
    spec.add("algorithms", Node::list({algorithm}));
    spec.add("replications", Node::integer(plan.replications));
    Node budget = Node::map();
    for (const Node& key : entry.budget.node().keys()) {
        const Node& limit = entry.budget.node().at(key.as_text());
        const bool scaled = plan.budget_scale != 1 && key.as_text() != "threads";
        budget.add(key, scaled ? Node::string(fmt::format("({}) * {}", limit.as_text(), plan.budget_scale)) : limit);
    }
    if (!entry.budget.is_empty()) spec.add("budget", budget);
    if (!plan.presentation.best_known.empty()) spec.add("best_known", plan.presentation.to_node().at("best_known"));
    return to_yaml(spec);
}

}  // namespace shoplab
