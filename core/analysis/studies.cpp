#include "analysis/studies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace shoplab {
namespace {

using stats::Design;
using stats::Factor;

struct Observation {
    Slot slot;
    double deviation;
};

std::vector<Observation> runs_of(const Results& results, const std::vector<bool>& included) {
    std::vector<Observation> observations;
    for (const RunResult& run : results.runs) {
        const Slot slot = results.plan.slot(run.index);
        if (const auto deviation = results.deviation(run); deviation && included[slot.configuration])
            observations.push_back({slot, *deviation});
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
    for (const Observation& observation : observations) values.push_back(observation.deviation);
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

Design design_of(const Results& results, const std::vector<Observation>& observations,
                 const std::vector<std::string>& columns, bool with_cases) {
    const Plan& plan = results.plan;
    Design design{results.deviation_name() + " (%)", 0, responses(observations)};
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

/// On a single instance, the seeds are what the configurations have in common.
bool pairs_by_seed(const Plan& plan) {
    return plan.cases.size() == 1 && plan.replications > 1 &&
           std::ranges::any_of(plan.configurations, &Configuration::seeded);
}

/// For pairing by seed: a configuration that ignores the seed has its one result at each.
std::vector<Observation> at_every_seed(const Plan& plan, const std::vector<Observation>& runs) {
    std::vector<Observation> all;
    for (Observation run : runs) {
        all.push_back(run);
        while (!plan.configurations[run.slot.configuration].seeded &&
               std::cmp_less(++run.slot.replication, plan.replications))
            all.push_back(run);
    }
    return all;
}

/// Where a factor's levels are configurations, its pairs are among the campaign's, and must get the same verdicts.
void share_verdicts(stats::Analysis& analysis, const stats::PairFamily& family) {
    const auto varies = [&](const Factor& factor) { return factor.size() > 1 && !analysis.design.is_nested(factor); };
    if (std::ranges::count_if(analysis.design.factors, varies) != 1) return;
    for (std::optional<stats::FactorRanks>& ranks : analysis.ranks) {
        if (ranks) ranks->family = family;
    }
}

Study study(const Results& results, Study outline, const std::vector<bool>& included,
            const std::vector<std::string>& columns, bool by_means) {
    const Plan& plan = results.plan;
    std::vector<Observation> observations = runs_of(results, included);
    outline.by_means = by_means;
    if (by_means && !observations.empty()) {
        const stats::CompleteBlocks table = complete_blocks(observations, false);
        observations.clear();
        for (std::size_t index = 0; index < table.samples.size(); ++index) {
            Mean mean;
            for (const double value : table.samples[index]) mean.add(value);
            observations.push_back({{0, static_cast<std::size_t>(table.treatments[index])}, *mean.value()});
        }
        outline.cases = table.blocks();
    }
    outline.observations = observations.size();
    outline.has_unseeded = std::ranges::any_of(
        observations, [&](const Observation& item) { return plan.runs_of(item.slot.configuration) == 1; });
    if (observations.size() < 2) return outline;
    try {
        outline.analysis.emplace(design_of(results, observations, columns, !by_means), plan.presentation.interactions,
                                 plan.presentation.alpha);
        if (by_means || pairs_by_seed(plan)) {
            std::vector<Observation> runs = runs_of(results, included);
            if (pairs_by_seed(plan)) runs = at_every_seed(plan, runs);
            Design blocked = design_of(results, runs, columns, true);
            if (pairs_by_seed(plan))
                blocked.block = numbered_factor("seed", runs, [](const Slot& slot) { return slot.replication; });
            borrow_rank_tests(*outline.analysis, std::move(blocked));
        }
    } catch (const InputError& error) {
        outline.refusal = error.what();
    }
    return outline;
}

Study algorithm_study(const Scores& scores) {
    constexpr std::size_t most_configurations = 60;
    const Plan& plan = scores.results.plan;
    Study outline;
    std::vector<bool> included(plan.configurations.size(), plan.configurations.size() <= most_configurations);
    if (!included.front()) {
        std::vector<bool> entered(plan.entries.size());
        for (const std::size_t configuration : scores.ranking) {
            const std::size_t entry = plan.configurations[configuration].entry;
            included[configuration] = !entered[entry];
            entered[entry] = true;
        }
        outline.best_only = true;
    }
    // Only the names of configurations are marked as unchecked.
    const bool one_each =
        std::ranges::count(included, true) <= std::ssize(plan.entries) && scores.results.unchecked == 0;
    return study(scores.results, outline, included, {one_each ? "algorithm" : "configuration"}, false);
}

}  // namespace

std::vector<Study> studies_of(const Scores& scores, const std::optional<Recommendation>& recommendation) {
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
        studies.push_back(
            study(scores.results, {index, unchecked}, included, entry.factors, plan.presentation.configuration_means));
    }

    for (Study& item : studies) {
        if (item.analysis && recommendation && recommendation->comparison.family)
            share_verdicts(*item.analysis, *recommendation->comparison.family);
    }
    return studies;
}

std::optional<Recommendation> recommend(const Scores& scores) {
    const Plan& plan = scores.results.plan;
    const std::vector<Observation> observations =
        runs_of(scores.results, std::vector<bool>(plan.configurations.size(), true));
    if (observations.empty()) return std::nullopt;
    const bool by_seed = pairs_by_seed(plan);
    stats::CompleteBlocks table = complete_blocks(by_seed ? at_every_seed(plan, observations) : observations, by_seed);
    return Recommendation{stats::compare_treatments(table, plan.presentation.alpha), by_seed, std::move(table)};
}

}  // namespace shoplab
