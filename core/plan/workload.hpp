#pragma once

#include "plan/plan.hpp"

namespace shoplab {

/// The CPU seconds that a run may take at most, if its budget says.
std::optional<double> time_limit(const Budget& budget);

inline bool is_decided_by_time(const Budget& budget) { return budget.is_timed() && !budget.iterations; }

/// A measure of a run's work, to be compared only within an entry of the plan: its time limit where that alone ends it,
/// else n²m for each iteration.
double nominal_work(const Plan& plan, const Slot& slot);

/// Whether a run that its wall-clock limit ended got less than 70% of the CPU time that its threads should have, as on
/// a shared core. Runs of under 0.05 s are too short to tell.
bool is_starved(const Budget& budget, double cpu_seconds, double wall_seconds);

/// How many runs go at once on `threads` threads. Throws InputError if a wall-clock run is wider than that.
int concurrent_runs(const Plan& plan, int threads);

}  // namespace shoplab
