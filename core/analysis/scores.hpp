#pragma once

#include <optional>
#include <vector>

#include "analysis/results.hpp"

namespace shoplab {

/// A mean of the values that exist.
class Mean {
public:
    void add(std::optional<double> value) {
        sum_ += value.value_or(0);
        count_ += value ? 1 : 0;
    }
    std::size_t count() const { return count_; }
    std::optional<double> value() const {
        return count_ == 0 ? std::nullopt : std::optional{sum_ / static_cast<double>(count_)};
    }

private:
    double sum_ = 0;
    std::size_t count_ = 0;
};

/// The means of some successful runs.
struct Tally {
    std::size_t runs = 0;
    std::size_t optimal = 0;
    Mean deviation;    ///< The RPD or the RDI.
    Mean cost;         ///< In the instances' units.
    Mean gap;          ///< In percent of the case's best lower bound, if it has any.
    Mean above_known;  ///< In percent of its best-known cost, if that is above 0.
    Mean cpu_seconds;
    Mean time_to_best;

    /// Counts `part` as one value, so that every case weighs the same however many replications it has.
    void add(const Tally& part);
};

/// One configuration on one case.
struct Score : Tally {
    std::size_t in_case = 0;
    std::size_t configuration = 0;
    const RunResult* best = nullptr;
};

/// The successful runs of a campaign with one objective, averaged over their replications.
struct Scores {
    const Results& results;
    std::vector<Score> cells;          ///< By case and then configuration; only those with runs.
    std::vector<Tally> totals;         ///< By configuration.
    std::vector<std::size_t> ranking;  ///< The configurations with runs, by mean deviation.

    explicit Scores(const Results& of);

    /// Whether all ranked configurations have results on the same cases.
    bool is_level() const;
};

/// The cases, split by their values in some columns.
struct Grouping {
    std::vector<std::string> columns;
    std::vector<std::vector<std::string>> groups;  ///< Their values. Numbers ascend, and words keep the plan's order.
    std::vector<std::size_t> group_of;             ///< By case.

    Grouping(const Plan& plan, std::vector<std::string> by);

    /// "n=20 m=5", with instances and scenarios by their bare names.
    std::string label(std::size_t group) const;
};

/// The groupings that the spec names; or else by scenario and by size, where those differ.
std::vector<Grouping> groupings_of(const Plan& plan);

}  // namespace shoplab
