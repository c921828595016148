#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace shoplab {

/// The limits of one run. The first one reached holds.
struct Budget {
    std::optional<std::int64_t> iterations;
    std::optional<double> cpu_seconds;
    std::optional<double> seconds;  ///< On the wall clock.
    int threads = 1;                ///< How many a wall-clock run holds in a campaign.

    bool is_timed() const { return cpu_seconds || seconds; }

    /// "iterations=100 cpu_seconds=1.5". Part of a stored run's key, so its form may never change.
    std::string describe() const;
};

}  // namespace shoplab
