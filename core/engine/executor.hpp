#pragma once

#include <condition_variable>
#include <deque>
#include <thread>

#include "engine/solve_run.hpp"
#include "store/store_writer.hpp"

namespace shoplab {

/// Where the next run comes from. A grid and a race differ only in this.
class RunSource {
public:
    struct Order {
        std::size_t index = 0;  ///< In the plan.
        int threads = 1;
    };

    virtual ~RunSource() = default;

    /// Nothing if there is none for now. It is called on any thread, but never beside itself or a revision.
    virtual std::optional<Order> next() = 0;
    /// Learns how a run ended, on the thread that calls Executor::pump(). Returns whether the run is to be stored.
    virtual bool accept(std::size_t index, const Outcome& outcome) = 0;
};

/// Does the runs of a source in a oneTBB flow graph, and stores them.
///
/// Each run holds a lane, and there are as many lanes as runs may go at once. The thread that calls pump() is the
/// store's writer, so that waiting for the disk takes no thread from the runs. When too many runs are unwritten, as
/// while another program holds the store, the lanes rest. Once `stop` is raised no run starts, and none that ends later
/// is stored. The plan's runs must not be renumbered while an executor lives.
class Executor {
public:
    /// The most finished runs that wait in memory, lanes aside. Runs with long solutions count as several.
    static constexpr std::size_t most_unwritten = 40'000;

    Executor(const Campaign& campaign, RunSource& source, StoreWriter& store, int threads,
             const std::atomic<bool>& stop);
    Executor(const Executor&) = delete;
    Executor& operator=(const Executor&) = delete;
    ~Executor();

    int lanes() const { return static_cast<int>(lanes_.size()); }

    /// Calls `change` while the source is not asked, and then gives up the runs in flight for which `is_wanted` fails.
    void revise(const std::function<void()>& change, const std::function<bool(std::size_t index)>& is_wanted);
    /// Hands finished runs to the source and the store, and commits if that is due. Waits up to 40 ms, or with `eager`
    /// only until a run has finished. Returns false if no run is left for now, or `stop` is raised.
    bool pump(bool eager = false);
    /// Gives up the runs in flight, and commits the finished ones. Waits for a busy store unless `stop` is raised.
    void finish();

private:
    class Graph;
    struct Lane {
        bool busy = false;
        std::optional<RunSource::Order> order;
        std::shared_ptr<SharedInstance> instance;
        std::atomic<bool> given_up{false};
    };

    /// Gives a lane its next run. Without one it returns false, and the lane rests.
    bool load(Lane& lane);
    void solve(Lane& lane);
    void wake_lanes();
    void close();
    void collect();
    void commit();

    const Campaign& campaign_;
    RunSource& source_;
    StoreWriter& store_;
    const std::atomic<bool>& stop_;
    double commit_due_ = 0;
    std::size_t pending_weight_ = 0;  ///< Of the runs that the store has taken but not committed.
    std::size_t failures_ = 0;
    bool starved_ = false;  ///< Whether it has warned of that.

    std::mutex mutex_;  ///< Guards the source's next() and all from here to the graph.
    std::condition_variable changed_;
    std::deque<Lane> lanes_;
    std::vector<std::pair<std::size_t, Outcome>> finished_;
    std::size_t unwritten_ = 0;  ///< As a weight.
    int busy_lanes_ = 0;
    bool exhausted_ = false;  ///< The source had no run when it was last asked.
    bool eager_ = false;
    bool closed_ = false;
    std::unique_ptr<Graph> graph_;
};

}  // namespace shoplab
