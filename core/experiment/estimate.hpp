#pragma once

#include "experiment/backlog.hpp"
#include "experiment/campaign.hpp"

namespace shoplab {

/// The CPU seconds that a run may take at most, if its budget says.
std::optional<double> time_limit(const Budget& budget);

inline bool is_decided_by_time(const Budget& budget) { return budget.is_timed() && !budget.iterations; }

/// A measure of a run's work, to be compared only within an entry of the plan: its time limit where that alone ends it,
/// else n²m for each iteration.
double nominal_work(const Plan& plan, const Slot& slot);

/// How many runs go at once on `threads` threads. Throws InputError if a wall-clock run is wider than that.
int concurrent_runs(const Plan& plan, int threads);

/// The CPU seconds of single runs. Timed runs count in full, though they stop early at a proof. The others are
/// extrapolated from trials of a few hundredths of a second for each algorithm.
class CostModel {
public:
    struct Trial {
        double work;
        double cpu_seconds;
    };

    explicit CostModel(const Campaign& campaign) : campaign_{campaign}, trials_(campaign.plan.entries.size()) {}

    /// An extrapolation is multiplied by `caution`.
    double cpu_seconds(const Slot& slot, double caution = 1);

private:
    const Campaign& campaign_;
    std::vector<std::vector<Trial>> trials_;  ///< By entry.
};

struct Estimate {
    double cpu_seconds = 0;
    double wall_seconds = 0;
    std::size_t runs_by_trial = 0;    ///< Those that no time limit decides.
    std::size_t runs_by_timeout = 0;  ///< Those of external programs without a time limit.
};

/// What the missing runs will cost, by the CostModel.
Estimate estimate_cost(const Campaign& campaign, const Backlog& backlog, int threads);

}  // namespace shoplab
