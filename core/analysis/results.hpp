#pragma once

#include <map>
#include <optional>

#include "store/store_reader.hpp"

namespace shoplab {

struct RunResult : RunFigures {
    std::size_t index = 0;  ///< In the plan.
};

/// The stored runs of a store's current campaign.
struct Results {
    struct Failure {
        std::string status;
        std::string message;
    };
    /// What all runs together show of a case.
    struct CaseResult {
        std::optional<Cost> best;
        std::optional<Cost> reference;  ///< Of the RPD.
        Cost lower_bound;
        std::optional<std::pair<Cost, Cost>> range;  ///< The least and the greatest cost of its runs, for the RDI.
    };

    Plan plan;
    std::string spec_text;
    std::string started;
    std::vector<RunResult> runs;  ///< In plan order. Of several tries, the first success or else the last failure.
    std::map<std::size_t, Failure> failures;              ///< By plan index.
    std::map<std::size_t, std::vector<double>> measures;  ///< By plan index, for the runs that have any.
    std::vector<CaseResult> cases;
    std::map<int, Build> builds;
    std::size_t other_rows = 0;
    std::size_t unchecked = 0;  ///< The runs with a bare cost. The names of their configurations say so.

    std::vector<bool> has_unchecked;  ///< By configuration.
    /// Whether runs are compared by RDI and not by RPD, which means nothing where the best cost is 0 or less.
    bool by_rdi = false;

    /// With `shards`, the runs in those folders count too, and a run's `row` may be one of another store.
    explicit Results(const StoreReader& store, const std::vector<std::filesystem::path>& shards = {});

    Results() = default;

    /// The same with only the cases of one objective, and their runs.
    Results part(Objective objective) const;
    /// Sets `cases`, `unchecked` and `by_rdi` from the plan and the runs.
    void settle();

    std::size_t succeeded() const { return runs.size() - failures.size(); }
    bool is_finished() const {
        return plan.race ? plan.race->ending != RaceRecord::Ending::none : succeeded() == plan.size();
    }
    /// The percentage above the reference. Nothing for a failed run, or without a reference.
    std::optional<double> rpd(const RunResult& run) const;
    std::optional<double> rpd(std::size_t in_case, Cost cost) const;
    /// Where a cost lies between the best run on its case, 0, and the worst, 100. It is 0 where all runs are equal, and
    /// 100 for a cost above them all.
    std::optional<double> rdi(std::size_t in_case, Cost cost) const;

    /// The RDI or the RPD, as `by_rdi` says.
    std::optional<double> deviation(const RunResult& run) const;
    std::optional<double> deviation(std::size_t in_case, Cost cost) const {
        return by_rdi ? rdi(in_case, cost) : rpd(in_case, cost);
    }
    std::string deviation_name() const { return by_rdi ? "RDI" : "RPD"; }
};

/// Costs of unlike objectives are never averaged or ranked together. This calls `visit` with the part of each objective
/// and that objective's name; or, if there is only one, with `results` itself and "".
void for_each_objective(const Results& results, const std::function<void(const Results&, const std::string&)>& visit);

}  // namespace shoplab
