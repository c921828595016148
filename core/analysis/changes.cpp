#include "analysis/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/scores.hpp"
#include "base/text.hpp"
#include "plan/suite.hpp"
#include "stats/distributions.hpp"
#include "stats/paired_change.hpp"
#include "stats/rank_tests.hpp"

namespace shoplab {
namespace {

using Kind = Difference::Kind;

double as_percent(double logarithm) { return 100 * std::expm1(logarithm); }

/// Each way is measured from the lower cost, so that a fall to 0 mirrors a rise from 0.
double log_ratio(Cost now, Cost before) {
    const double size = std::log1p(percent_above(std::max(now, before), std::min(now, before)) / 100);
    return now < before ? -size : size;
}

double log_throughput(const RunResult& run) {
    return std::log(static_cast<double>(std::max<std::int64_t>(run.iterations, 1)) / std::max(run.cpu_seconds, 1e-6));
}

/// The pairs of one configuration, as logarithms of new over old.
struct RunPairs {
    std::vector<stats::PairedDifference> cost;
    std::vector<stats::PairedDifference> throughput;
    bool certain = true;  ///< No seed and no clock has a part in the costs.

    void add(const RunResult& old, const RunResult& run, bool timed, bool seeded, Mean& paces) {
        constexpr double shortest_seconds = 0.005;  // Shorter runs time the caches, not the algorithm.

        const bool paced = old.pace > 0 && run.pace > 0;
        const double pace = paced ? std::log(double{run.pace} / old.pace) : 0;
        cost.push_back({log_ratio(run.cost, old.cost), timed ? pace : 0});
        certain &= !timed && !seeded;
        if (std::max(old.cpu_seconds, run.cpu_seconds) < shortest_seconds) return;
        throughput.push_back({log_throughput(run) - log_throughput(old), pace});
        if (paced) paces.add(pace);
    }
};

Change estimate_change(const std::vector<stats::PairedDifference>& pairs, const stats::SlopePrior& prior,
                       double shared_error, bool certain, double alpha) {
    if (pairs.empty()) return {};
    const stats::PairedChange found = stats::paired_change(pairs, prior, shared_error);
    Change change{pairs.size(), as_percent(found.raw), as_percent(found.change), std::nullopt, found.p};
    if (certain) {
        change.p = found.change == 0 ? 1 : 0;
    } else if (found.df >= 2) {
        const double half = stats::t_critical(alpha / 2, found.df) * found.standard_error;
        change.interval = {as_percent(found.change - half), as_percent(found.change + half)};
    }
    return change;
}

void note_builds(const Results& base, const Results& next, std::vector<Difference>& differences) {
    const auto values = [](const Results& results, std::string Build::* field) {
        std::set<int> used;
        for (const RunResult& run : results.runs) used.insert(run.build);
        std::set<std::string> found;
        for (const int id : used) found.insert(results.builds.at(id).*field);
        return std::vector<std::string>{found.begin(), found.end()};
    };
    for (const auto& [name, field] :
         {std::pair{"build", &Build::name}, std::pair{"compiler", &Build::compiler}, std::pair{"host", &Build::host},
          std::pair{"processor", &Build::processor}, std::pair{"vector target", &Build::vector_target}}) {
        const std::vector<std::string> old = values(base, field);
        const std::vector<std::string> now = values(next, field);
        if (old != now && !old.empty() && !now.empty()) differences.push_back({Kind::setting, {name}, now, old});
    }
}

/// Pairs the runs of two campaigns by instance, scenario, configuration and replication.
class CampaignPairing {
public:
    CampaignPairing(const Results* base, const Results* next) : base_{base}, next_{next} {
        changes_.name = (next != nullptr ? next : base)->plan.name;
        changes_.cost_noun = (next != nullptr ? next : base)->plan.cost_noun();
        if (base == nullptr) note({Kind::only_new});
        if (next == nullptr) note({Kind::only_base});
        if (next != nullptr) count_new_runs();
        if (base != nullptr && next != nullptr) note_differences();
        if (base != nullptr) pair_runs();
    }

    CampaignChanges finish(double alpha) {
        // A search gains a little less than the reference loop from a faster machine, and its cost far less.
        constexpr stats::SlopePrior throughput_slope{0.8, 0.3};
        constexpr stats::SlopePrior cost_slope{-0.002, 0.004};
        constexpr double unseen_drift =
            0.035;  // Such as a neighbour's use of the caches, which the loop does not feel.
        for (const auto& [index, pairs] : pairs_) {
            ConfigurationChanges& item = changes_.configurations[index];
            item.cost = estimate_change(pairs.cost, cost_slope, 0, pairs.certain, alpha);
            item.throughput = estimate_change(pairs.throughput, throughput_slope, unseen_drift, false, alpha);
        }
        if (const double pace = as_percent(paces_.value().value_or(0)); std::abs(pace) >= 5)
            note({.kind = Kind::pace, .amount = pace});
        return std::move(changes_);
    }

private:
    void note(Difference difference) { changes_.differences.push_back(std::move(difference)); }

    /// The new plan's configurations come first, in its order.
    std::size_t row_of(const std::string& name) {
        const auto [row, added] = rows_.emplace(name, changes_.configurations.size());
        if (added) changes_.configurations.push_back({name});
        return row->second;
    }

    void count_new_runs() {
        const Plan& plan = next_->plan;
        for (std::size_t index = 0; index < plan.configurations.size(); ++index) {
            rows_.emplace(plan.configurations[index].name, index);
            changes_.configurations.push_back(
                {plan.configurations[index].name, plan.cases.size() * plan.runs_of(index)});
        }
        for (const RunResult& run : next_->runs) {
            ConfigurationChanges& item = changes_.configurations[plan.slot(run.index).configuration];
            --item.missing;
            item.failed += run.ok ? 0 : 1;
        }
    }

    void note_differences() {
        const Plan& old = base_->plan;
        const Plan& plan = next_->plan;
        if (old.problem != plan.problem) {
            throw InputError{fmt::format("the campaign {} is of the problem {}, but its baseline is of {}", plan.name,
                                         plan.problem, old.problem)};
        }
        note_builds(*base_, *next_, changes_.differences);
        if (old.seed != plan.seed)
            note({Kind::setting, {"seed"}, {std::to_string(plan.seed)}, {std::to_string(old.seed)}});

        std::map<std::pair<std::string, std::string>, std::size_t> cases;
        for (const Case& item : plan.cases) cases.emplace(std::pair{item.instance, item.scenario}, cases.size());
        std::set<std::string> altered;
        for (std::size_t index = 0; index < old.cases.size(); ++index) {
            const auto found = cases.find({old.cases[index].instance, old.cases[index].scenario});
            if (found == cases.end()) continue;
            if (plan.cases[found->second].digest == old.cases[index].digest) {
                partners_[index] = found->second;
            } else {
                altered.insert(old.cases[index].instance);
            }
        }
        if (!altered.empty()) note({Kind::content, {altered.begin(), altered.end()}});
        std::vector<std::string> retuned;
        for (std::size_t index = 0; index < old.configurations.size(); ++index) {
            const auto row = rows_.find(old.configurations[index].name);
            if (row != rows_.end() && plan.key_of(row->second) != old.key_of(index)) retuned.push_back(row->first);
        }
        if (!retuned.empty()) note({Kind::parameters, retuned});
    }

    void pair_runs() {
        const Plan& old = base_->plan;
        bool budget_noted = false;
        for (const RunResult& run : base_->runs) {
            if (!run.ok) continue;
            const Slot slot = old.slot(run.index);
            const std::size_t row = row_of(old.configurations[slot.configuration].name);
            const auto in_case = partners_.find(slot.in_case);
            if (in_case == partners_.end() || row >= next_->plan.configurations.size() ||
                slot.replication >= next_->plan.runs_of(row)) {
                ++changes_.configurations[row].missing;
                continue;
            }
            const Plan& plan = next_->plan;
            const Slot twin{in_case->second, row, slot.replication};
            const auto found = std::ranges::lower_bound(next_->runs, plan.index(twin), {}, &RunResult::index);
            if (found == next_->runs.end() || found->index != plan.index(twin) || !found->ok) continue;

            const Budget& before = old.budget(slot);
            const Budget& now = plan.budget(twin);
            pairs_[row].add(run, *found, before.is_timed() || now.is_timed(),
                            old.configurations[slot.configuration].seeded || plan.configurations[row].seeded, paces_);
            if (budget_noted || before.describe() == now.describe()) continue;
            budget_noted = true;
            note({Kind::budget,
                  {plan.configurations[row].name, plan.cases[twin.in_case].instance},
                  {now.describe()},
                  {before.describe()}});
        }
        if (const std::size_t lacking = old.size() - base_->succeeded(); lacking > 0)
            note({.kind = Kind::no_baseline, .amount = static_cast<double>(lacking)});
    }

    const Results* base_;
    const Results* next_;
    CampaignChanges changes_;
    std::map<std::string, std::size_t> rows_;
    std::map<std::size_t, std::size_t> partners_;  ///< The new case of each old one that has one.
    std::map<std::size_t, RunPairs> pairs_;        ///< By row.
    Mean paces_;
};

/// Either may be null. Unless both have one and the same objective, each objective is compared by itself.
void compare_campaigns(const Results* base, const Results* next, double alpha, std::vector<CampaignChanges>& found) {
    std::vector<Objective> objectives;
    for (const Results* results : {next, base}) {
        for (const Objective objective : results != nullptr ? results->plan.objectives() : std::vector<Objective>{}) {
            if (std::ranges::count(objectives, objective) == 0) objectives.push_back(objective);
        }
    }
    const bool of_two_problems = base != nullptr && next != nullptr && base->plan.problem != next->plan.problem;
    if (objectives.size() < 2 || of_two_problems) return found.push_back(CampaignPairing{base, next}.finish(alpha));
    for (const Objective objective : objectives) {
        const auto part_of = [&](const Results* results) {
            const bool has_it = results != nullptr && std::ranges::count(results->plan.objectives(), objective) > 0;
            return has_it ? std::make_unique<Results>(results->part(objective)) : nullptr;
        };
        found.push_back(CampaignPairing{part_of(base).get(), part_of(next).get()}.finish(alpha));
        found.back().name += " (" + objective.name() + ")";
    }
}

void give_verdicts(std::vector<CampaignChanges>& campaigns, const Tolerances& tolerances) {
    struct Test {
        Change* change;
        double loss;  ///< In percent.
        double tolerance;
    };
    std::vector<Test> tests;
    std::vector<double> p_values;
    for (CampaignChanges& campaign : campaigns) {
        for (ConfigurationChanges& item : campaign.configurations) {
            for (const Test& test : {Test{&item.cost, item.cost.percent, tolerances.cost},
                                     Test{&item.throughput, -item.throughput.percent, tolerances.throughput}}) {
                if (!test.change->p) continue;
                tests.push_back(test);
                p_values.push_back(*test.change->p);
            }
        }
    }
    p_values = stats::holm(p_values);
    for (std::size_t index = 0; index < tests.size(); ++index) {
        const auto& [change, loss, tolerance] = tests[index];
        change->p = p_values[index];
        const bool matters = p_values[index] <= tolerances.alpha && std::abs(loss) >= tolerance;
        change->verdict = !matters   ? Change::Verdict::same
                          : loss > 0 ? Change::Verdict::worse
                                     : Change::Verdict::better;
    }
}

const Results* campaign_named(const std::vector<Results>& campaigns, const std::string& name) {
    const auto found = std::ranges::find(campaigns, name, [](const Results& results) { return results.plan.name; });
    return found == campaigns.end() ? nullptr : &*found;
}

}  // namespace

Changes::Changes(const std::vector<Results>& base, const std::vector<Results>& next, const Tolerances& with)
    : tolerances{with} {
    const bool alone = base.size() == 1 && next.size() == 1;
    for (const Results& results : next)
        compare_campaigns(alone ? base.data() : campaign_named(base, results.plan.name), &results, with.alpha,
                          campaigns);
    for (const Results& results : base) {
        if (!alone && campaign_named(next, results.plan.name) == nullptr)
            compare_campaigns(&results, nullptr, with.alpha, campaigns);
    }
    give_verdicts(campaigns, with);
}

std::string Changes::cost_noun() const {
    const auto differ = [](const CampaignChanges& a, const CampaignChanges& b) { return a.cost_noun != b.cost_noun; };
    return !campaigns.empty() && std::ranges::adjacent_find(campaigns, differ) == campaigns.end()
               ? campaigns.front().cost_noun
               : "cost";
}

std::vector<Results> read_results(const std::filesystem::path& folder) {
    std::vector<Results> campaigns;
    for (const std::filesystem::path& part : campaign_folders(folder)) {
        Results results{StoreReader{part}};
        if (results.plan.race)
            throw InputError{Place::in(part.string()),
                             "this is a race, whose runs do not pair; run its recommended.yaml"};
        if (campaign_named(campaigns, results.plan.name) != nullptr) {
            throw InputError{
                Place::in(folder.string()),
                fmt::format("this folder has two campaigns named '{}'; name the folder of one", results.plan.name)};
        }
        campaigns.push_back(std::move(results));
    }
    return campaigns;
}

}  // namespace shoplab
