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

    /// With `shards`, the runs in those folders count too, and a run's `row` may be one of another store.
    explicit Results(const StoreReader& store, const std::vector<std::filesystem::path>& shards = {});

    std::size_t succeeded() const { return runs.size() - failures.size(); }
    bool is_finished() const {
        return plan.race ? plan.race->ending != RaceRecord::Ending::none : succeeded() == plan.size();
    }
    /// The percentage above the reference. Nothing for a failed run, or without a reference.
    std::optional<double> rpd(const RunResult& run) const;
    std::optional<double> rpd(std::size_t in_case, Cost cost) const;
};

}  // namespace shoplab
