#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include "experiment/backlog.hpp"
#include "experiment/campaign.hpp"
#include "search/checked_run.hpp"

namespace shoplab {

/// The instance of a case: made by the first run that needs it, and freed after the last.
class SharedInstance {
public:
    SharedInstance(const Campaign& campaign, std::size_t in_case) : campaign_{campaign}, in_case_{in_case} {}

    std::size_t in_case() const { return in_case_; }
    const Instance& get();

private:
    const Campaign& campaign_;
    std::size_t in_case_;
    std::mutex mutex_;
    InstancePointer instance_;
};

/// Does one run, on at most `threads` threads. Exceptions become failures. The outcome is not checked yet.
Outcome solve_run(const Campaign& campaign, const Slot& slot, SharedInstance& instance, int threads,
                  const std::atomic<bool>& stop);

/// Calls `work` with at most `threads` threads for all that it starts through oneTBB, the caller's included.
void with_threads(int threads, const std::function<void()>& work);

/// Does the runs that are not done through a flow graph: plan, limiter, solve, check. Gives each outcome to `deliver`,
/// on any of the threads. Once `stop` is raised no run starts, and those that it cuts short are not delivered.
void execute_runs(const Campaign& campaign, const Backlog& backlog, int threads, const std::atomic<bool>& stop,
                  const std::function<void(std::size_t index, Outcome)>& deliver);

}  // namespace shoplab
