#include "analysis/joint_results.hpp"

#include <algorithm>
#include <set>

namespace shoplab {
namespace {

/// By digest, the first case that has it.
std::map<std::string, std::size_t> cases_by_digest(const Plan& plan) {
    std::map<std::string, std::size_t> cases;
    for (std::size_t index = 0; index < plan.cases.size(); ++index) cases.emplace(plan.cases[index].digest, index);
    return cases;
}

std::set<std::string> limits_on(const Plan& plan, std::size_t in_case) {
    std::set<std::string> limits;
    for (std::size_t entry = 0; entry < plan.entries.size(); ++entry)
        limits.insert(plan.budget(in_case, entry).describe());
    limits.erase("");
    return limits;
}

/// Fills the joint plan's cases. Returns, by campaign, the joint number of each of its cases that all have.
std::vector<std::map<std::size_t, std::size_t>> share_cases(const std::vector<NamedResults>& campaigns,
                                                            JointResults& joint) {
    std::vector<std::map<std::string, std::size_t>> by_digest;
    for (const NamedResults& campaign : campaigns) by_digest.push_back(cases_by_digest(campaign.results.plan));
    std::vector<std::map<std::size_t, std::size_t>> numbers(campaigns.size());
    std::vector<Case>& cases = joint.results.plan.cases;
    for (Case item : campaigns.front().results.plan.cases) {
        if (!std::ranges::all_of(by_digest, [&](const auto& known) { return known.contains(item.digest); })) continue;
        std::set<std::set<std::string>> limits;
        for (std::size_t index = 0; index < campaigns.size(); ++index) {
            const Plan& plan = campaigns[index].results.plan;
            const std::size_t own = by_digest[index].extract(item.digest).mapped();
            numbers[index][own] = cases.size();
            limits.insert(limits_on(plan, own));
            if (const auto known = plan.cases[own].best_known)
                item.best_known = std::min(item.best_known.value_or(*known), *known);
        }
        limits.erase(std::set<std::string>{});
        joint.budgets_differ = joint.budgets_differ || limits.size() > 1;
        cases.push_back(std::move(item));
    }
    return numbers;
}

}  // namespace

JointResults::JointResults(const std::vector<NamedResults>& campaigns) {
    Plan& plan = results.plan;
    const Plan& first = campaigns.front().results.plan;
    plan.problem = first.problem;
    plan.scenarios = first.scenarios;
    plan.presentation.alpha = first.presentation.alpha;
    plan.presentation.measure = first.presentation.measure;
    plan.presentation.groupings = first.presentation.groupings;
    const auto case_numbers = share_cases(campaigns, *this);

    std::vector<std::size_t> first_configurations;
    for (const auto& [name, own] : campaigns) {
        first_configurations.push_back(plan.configurations.size());
        for (Configuration configuration : own.plan.configurations) {
            configuration.entry += plan.entries.size();
            configuration.name = name + ": " + configuration.name;
            plan.configurations.push_back(std::move(configuration));
            sources.push_back(first_configurations.size() - 1);
        }
        for (const Entry& entry : own.plan.entries)
            plan.entries.push_back({name + ": " + entry.label, entry.algorithm, {}, entry.factors});
        plan.replications = std::max(plan.replications, own.plan.replications);
        results.has_unchecked.insert(results.has_unchecked.end(), own.has_unchecked.begin(), own.has_unchecked.end());
    }
    plan.finish();

    for (std::size_t index = 0; index < campaigns.size(); ++index) {
        const Results& own = campaigns[index].results;
        for (RunResult run : own.runs) {
            const Slot slot = own.plan.slot(run.index);
            const auto in_case = case_numbers[index].find(slot.in_case);
            if (in_case == case_numbers[index].end()) continue;
            const std::size_t joint =
                plan.index({in_case->second, first_configurations[index] + slot.configuration, slot.replication});
            if (!run.ok) results.failures[joint] = own.failures.at(run.index);
            run.index = joint;
            results.runs.push_back(run);
        }
    }
    std::ranges::sort(results.runs, {}, &RunResult::index);
    results.settle();
}

}  // namespace shoplab
