#pragma once

#include <atomic>
#include <functional>

#include "experiment/backlog.hpp"
#include "experiment/campaign.hpp"
#include "search/checked_run.hpp"

namespace shoplab {

/// Calls `work` with at most `threads` threads for all that it starts through oneTBB, the caller's included.
void with_threads(int threads, const std::function<void()>& work);

/// Does the runs that are not done through a flow graph: plan, limiter, solve, check. Gives each outcome to `deliver`,
/// on any of the threads. Once `stop` is raised no run starts, and those that it cuts short are not delivered.
void execute_runs(const Campaign& campaign, const Backlog& backlog, int threads, const std::atomic<bool>& stop,
                  const std::function<void(std::size_t index, Outcome)>& deliver);

}  // namespace shoplab
