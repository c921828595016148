#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/objective.hpp"
#include "plan/race_record.hpp"
#include "spec/budget_rule.hpp"
#include "spec/presentation.hpp"

namespace shoplab {

/// An instance in a scenario.
struct Case {
    std::string instance;
    std::string scenario;
    std::string digest;  ///< Of the problem, the instance's content and the options.
    int jobs = 0;
    int machines = 0;
    TimeScale scale;
    Objective objective;
    CostScale cost_scale;
    std::optional<Cost> best_known;
    Settings features;             ///< n, m, and the generator's settings and options that the spec names.
    std::string statistic;         ///< What its cost is of, such as "mean", if any time is random.
    double measuring_seconds = 0;  ///< After each run, outside the budget. Stores do not keep it.

    /// False for an external program's own cost and under random times. These have no best-known value either.
    bool has_bound() const { return objective != Objective::foreign() && statistic.empty(); }
    /// Its value in the column `instance`, `scenario`, `objective` or a feature; null if it has none.
    const std::string* find(std::string_view column) const;
};

/// An item of the spec's `algorithms`.
struct Entry {
    std::string label;
    std::string algorithm;
    BudgetRule budget;  ///< Empty for a constructive algorithm.
    std::vector<std::string> factors;
    std::vector<std::string> measures;
    Settings former;  ///< The parameters that were added later, with the values that stand for the time before.
    Node program;     ///< For `external`: ExternalProgram::portable().

    bool is_external() const { return !program.is_null(); }
};

struct Configuration {
    std::size_t entry = 0;
    std::string name;    ///< The label, and the factors' levels.
    Settings settings;   ///< What the algorithm gets.
    Settings levels;     ///< The same, without the parameters whose condition does not hold.
    bool seeded = true;  ///< If not, it runs once per case.
};

/// A run's place in the design. All count from 0.
struct Slot {
    std::size_t in_case = 0;
    std::size_t configuration = 0;
    int replication = 0;
};

/// A spec, resolved. Runs are numbered by case, then configuration, then replication, and are never listed.
struct Plan {
    std::string name;
    std::string title;
    std::string problem;
    std::uint64_t seed = 1;
    int replications = 1;
    double budget_scale = 1;
    std::vector<Case> cases;
    std::vector<Entry> entries;
    std::vector<Configuration> configurations;
    Presentation presentation;
    std::vector<std::string> notices;  ///< What the readers of its files assumed or passed over.
    Node instances;                    ///< With `scenarios`, as a spec in any folder would give them.
    Node scenarios;
    Node options;                             ///< Those that all scenarios share.
    std::vector<std::string> later_features;  ///< The features that stand for settings which were added later.
    std::optional<RaceRecord> race;           ///< If there is one, only the runs that it names belong to the campaign.

    /// Numbers the runs and resolves the budgets. The members below need it.
    void finish();

    std::size_t size() const { return cases.size() * first_runs_.back(); }
    int runs_of(std::size_t configuration) const { return configurations[configuration].seeded ? replications : 1; }
    std::size_t index(const Slot& slot) const {
        return (slot.in_case * first_runs_.back()) + first_runs_[slot.configuration] + slot.replication;
    }
    Slot slot(std::size_t index) const;
    /// A race numbers its blocks by replication, and then by case. A configuration without a seed has one run for all
    /// blocks of a case.
    int block_of(const Slot& slot) const { return static_cast<int>((slot.replication * cases.size()) + slot.in_case); }
    Slot slot_on(int block, std::size_t configuration) const {
        return {block % cases.size(), configuration,
                configurations[configuration].seeded ? static_cast<int>(block / cases.size()) : 0};
    }

    const Entry& entry_of(std::size_t configuration) const { return entries[configurations[configuration].entry]; }
    const Budget& budget(std::size_t in_case, std::size_t entry) const {
        return budgets_[(in_case * entries.size()) + entry];
    }
    const Budget& budget(const Slot& slot) const {
        return budget(slot.in_case, configurations[slot.configuration].entry);
    }
    /// All configurations meet the same seeds. They are below 2^31, and a case's replications have consecutive ones.
    std::int64_t run_seed(const Slot& slot) const { return first_seeds_[slot.in_case] + slot.replication; }

    /// A configuration's parameters as part of a run's key. Those that were added later are left out at their former
    /// value, so that they orphan no stored run.
    std::string key_of(std::size_t configuration) const;
    /// Those of its cases, in order of first appearance.
    std::vector<Objective> objectives() const;
    /// The noun of the objective that all cases share, or else "cost".
    std::string cost_noun() const;

    /// A configuration's value in the column `algorithm`, `configuration` or a parameter; null if it has none.
    const std::string* find(std::size_t configuration, std::string_view column) const;
    /// The names of the cases' features and of the configurations' parameters, in order of first appearance.
    std::vector<std::string> feature_names() const;
    std::vector<std::string> parameter_names() const;

    /// The form in which stores keep it.
    std::string to_json() const;
    static Plan from_json(const std::string& text, const Place& place);

private:
    std::vector<std::size_t> first_runs_;  ///< Within a case, by configuration; and then their number.
    std::vector<std::int64_t> first_seeds_;
    std::vector<Budget> budgets_;
};

/// Whether two cells name the same thing, as 0.50 and 0.5 do.
bool same_value(const std::string& a, const std::string& b);

}  // namespace shoplab
