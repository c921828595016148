#pragma once

#include "plan/campaign.hpp"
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

/// Does one run on at most `threads` threads, and checks its result. Whatever is thrown becomes a failure.
Outcome solve_run(const Campaign& campaign, const Slot& slot, SharedInstance& instance, int threads,
                  const std::atomic<bool>& stop);

}  // namespace shoplab
