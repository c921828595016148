#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>

#include "base/random.hpp"
#include "model/algorithm.hpp"
#include "search/run.hpp"

namespace shoplab {

/// Keeps the best start by (cost, number), so the order in which starts finish changes nothing.
class BestStart {
public:
    explicit BestStart(Run& run) : run_{run} {}

    /// A start that is sure to end above this cannot win.
    Cost cost() const { return cost_.load(std::memory_order_relaxed); }

    /// Counts a finished start, and calls `encode` if it is the best so far.
    void offer(std::int64_t number, Cost cost, const std::function<Encoding()>& encode);

    Solution take();

private:
    Run& run_;
    std::atomic<Cost> cost_{Cost::none()};
    std::atomic<std::int64_t> finished_{0};
    std::mutex mutex_;
    std::int64_t number_ = 0;
    Encoding encoding_;
};

/// Builds the `count` starts from number `first` on, and offers each. Start k draws from Random{run.seed(), k} alone.
/// When time runs out it may drop its starts, except for start 0, which must always give a solution.
using BlockBuilder = std::function<void(std::int64_t first, int count, BestStart& best)>;

/// Builds start 0, and then blocks of `block` starts on the run's threads until the budget ends or a start meets the
/// lower bound. Each thread gets a builder of its own from `make_builder`. An iteration is a start.
Solution multi_start(Run& run, int block, const std::function<BlockBuilder()>& make_builder);

/// Builds one start from its own random stream, and returns its encoding and cost; or nothing if time ran out,
/// which start 0 may not do.
using StartBuilder = std::function<std::optional<Solution>(std::int64_t number, Random& random)>;

/// As above, for builders that take one start at a time.
Solution multi_start(Run& run, const std::function<StartBuilder()>& make_builder);

}  // namespace shoplab
