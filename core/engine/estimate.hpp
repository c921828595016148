#pragma once

#include "engine/backlog.hpp"
#include "plan/campaign.hpp"
#include "plan/workload.hpp"

namespace shoplab {

/// The CPU seconds of single runs. Timed runs count in full, though they stop early at a proof. The others are
/// extrapolated from trials of a few hundredths of a second for each algorithm.
class TimeModel {
public:
    struct Trial {
        double work;
        double cpu_seconds;
    };

    explicit TimeModel(const Campaign& campaign) : campaign_{campaign}, trials_(campaign.plan.entries.size()) {}

    /// An extrapolation is multiplied by `caution`.
    double cpu_seconds(const Slot& slot, double caution = 1);

private:
    double search_seconds(const Slot& slot, double caution);

    const Campaign& campaign_;
    std::vector<std::vector<Trial>> trials_;  ///< By entry.
};

struct Estimate {
    double cpu_seconds = 0;
    double wall_seconds = 0;
    double measuring_seconds = 0;     ///< The part of the CPU time that follows the runs under random times.
    std::size_t runs_by_trial = 0;    ///< Those that no time limit decides.
    std::size_t runs_by_timeout = 0;  ///< Those of external programs without a time limit.
};

/// What the missing runs will cost, by the TimeModel.
Estimate estimate_time(const Campaign& campaign, const Backlog& backlog, int threads);

}  // namespace shoplab
