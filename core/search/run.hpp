#pragma once

#include <atomic>
#include <functional>
#include <limits>
#include <mutex>
#include <vector>

#include "model/cost.hpp"
#include "model/schedule.hpp"
#include "search/budget.hpp"

namespace shoplab {

/// The best cost from a moment of a run on.
struct Improvement {
    double cpu_seconds = 0;
    Cost cost;
};
using Trace = std::vector<Improvement>;

class Instance;

struct RunSetup {
    Budget budget;
    std::uint64_t seed = 1;
    int threads = 1;                          ///< The most that the run may use at once.
    const std::atomic<bool>* stop = nullptr;  ///< Raised to interrupt it.
    /// If given, time is also out once the best cost has stood for so many seconds on the wall clock, and for twice as
    /// long as it took to find.
    std::optional<double> patience;
};

/// What an algorithm knows of the run that it serves: the seed, the budget and the clocks.
///
/// CPU time is the sum of the thread clocks over the run's own work: on the thread that made the Run, and inside
/// parallel(). Other runs in the arena are never charged to it. Every member may be called from those threads.
class Run {
public:
    /// `instance` is for audit().
    Run(const RunSetup& setup, Cost lower_bound, const Instance* instance = nullptr);
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

    const RunSetup& setup() const { return setup_; }
    std::uint64_t seed() const { return setup_.seed; }
    const Budget& budget() const { return setup_.budget; }
    int threads() const { return setup_.threads; }
    /// The instance's bound: a search that meets it may stop.
    Cost lower_bound() const { return lower_bound_; }

    bool interrupted() const { return setup_.stop != nullptr && setup_.stop->load(std::memory_order_relaxed); }

    /// True once a time limit has passed or the run is interrupted. Costs one look at the wall clock.
    /// An algorithm must call it at least every millisecond or so.
    bool out_of_time();

    /// The condition of a search loop that has done `iterations` and found the cost `best`.
    bool should_continue(std::int64_t iterations, Cost best) {
        return best > lower_bound_ && iterations < budget().iterations.value_or(INT64_MAX) && !out_of_time();
    }

    /// What is left of the tighter time limit, for one thread; infinity if there is none.
    double seconds_left();

    /// Notes a cost for the convergence trace, unless an earlier one was as good.
    void found(Cost cost);

    /// In the debug build, asserts that a cost which a search kept up to date is that of the decoded solution. In any
    /// other, it does nothing and does not call `encode`.
    template <class Encode>
    void audit([[maybe_unused]] Cost cost, [[maybe_unused]] const Encode& encode) const {
#ifdef SHOPLAB_AUDIT
        assert_cost(cost, encode());
#endif
    }

    /// Calls task(0) to task(count - 1), on several threads if the run may use them and they are idle. Since the
    /// calls may also come one after another, none may wait for another.
    void parallel(int count, const std::function<void(int)>& task);

    /// Adds CPU time that a child process used.
    void charge(double cpu_seconds) { cpu_seconds_ += cpu_seconds; }

    double cpu_seconds();
    double wall_seconds() const;
    /// The improvements, thinned to at most 32 with the first and the last kept.
    Trace trace() const;

private:
    void assert_cost(Cost cost, const Encoding& encoding) const;

    /// While it lives, the thread's CPU time goes to its run, or to nobody if it has none.
    class Meter {
    public:
        explicit Meter(Run* run);
        Meter(const Meter&) = delete;
        Meter& operator=(const Meter&) = delete;
        ~Meter();

        /// Charges the innermost meter of this thread up to now.
        static void settle();
        static void settle_if_stale(double now);

    private:
        static thread_local Meter* innermost;

        Run* run_;
        Meter* outer_;
        double cpu_clock_;
        double settled_at_ = 0;
    };

    RunSetup setup_;
    Cost lower_bound_;
    const Instance* instance_;
    double started_;
    std::atomic<double> cpu_seconds_{0};
    std::atomic<Cost> best_{Cost::none()};
    std::atomic<double> stalled_at_{std::numeric_limits<double>::infinity()};  ///< On the wall clock.
    mutable std::mutex trace_mutex_;
    Trace trace_;
    Meter meter_{this};
};

}  // namespace shoplab
