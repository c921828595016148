#pragma once

#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "engine/executor.hpp"
#include "tuning/race.hpp"

namespace shoplab {

/// Gives a race its results from the store, and has the executor do the runs that are missing. Threads that the current
/// block leaves idle start on the next ones, and give a run up once its configuration is dropped. The plan's
/// configurations must not change while it lives.
class Lookahead final : public Track, private RunSource {
public:
    /// Calls `tick` many times a second, on the race's thread.
    Lookahead(const Campaign& campaign, StoreWriter& store, int threads, const std::atomic<bool>& stop,
              std::function<void()> tick);

    std::size_t foresight() const override { return executor_.lanes() > 1 ? std::size_t{8} * executor_.lanes() : 0; }
    std::optional<std::vector<double>> obtain(const std::vector<Slot>& needed, const std::vector<Slot>& ahead) override;

    /// Ends the runs in flight, and stores the finished ones.
    void finish() { executor_.finish(); }

private:
    std::optional<Order> next() override;
    bool accept(std::size_t index, const Outcome& outcome) override;
    void assign(const std::vector<Slot>& needed, const std::vector<Slot>& ahead);

    const Plan& plan_;
    const std::atomic<bool>& stop_;
    std::function<void()> tick_;
    std::unordered_map<std::size_t, double> costs_;  ///< By run, in the user's unit. NaN for a failure.
    std::deque<std::size_t> waiting_;
    std::unordered_set<std::size_t> started_;  ///< And still wanted.
    Executor executor_;
};

}  // namespace shoplab
