#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <map>
#include <unordered_map>

#include "experiment/engine.hpp"
#include "experiment/store_writer.hpp"
#include "tuning/race.hpp"

namespace shoplab {

/// Gives a race its results from the store, and does and stores the runs that are missing. Threads that the current
/// block leaves idle start on the next ones, and give a run up once its configuration is dropped. The plan's
/// configurations must not change while it lives.
class Lookahead final : public Track {
public:
    /// Calls `tick` some times a second, on the race's thread.
    Lookahead(const Campaign& campaign, StoreWriter& store, int threads, const std::atomic<bool>& stop,
              std::function<void()> tick);
    Lookahead(const Lookahead&) = delete;
    Lookahead& operator=(const Lookahead&) = delete;
    ~Lookahead() override { halt(); }

    std::size_t foresight() const override { return workers_ > 1 ? std::size_t{8} * workers_ : 0; }
    std::optional<std::vector<double>> obtain(const std::vector<Slot>& needed, const std::vector<Slot>& ahead) override;

    /// Ends the runs in flight, and stores the finished ones.
    void finish();

private:
    struct Errand {
        std::size_t index = 0;
        std::shared_ptr<SharedInstance> instance;
        std::atomic<bool> cancelled{false};
        Outcome outcome;
    };
    using ErrandPointer = std::shared_ptr<Errand>;

    void work();
    void assign(const std::vector<Slot>& needed, const std::vector<Slot>& ahead);
    /// Moves finished runs to the store. Waits a moment if there are none.
    void collect();
    void halt();

    const Campaign& campaign_;
    StoreWriter& store_;
    const std::atomic<bool>& stop_;
    std::function<void()> tick_;
    int workers_;
    std::unordered_map<std::size_t, double> makespans_;  ///< By run.
    std::map<std::size_t, ErrandPointer> errands_;       ///< By run: waiting, in flight or not yet collected.
    double commit_due_ = 0;
    std::size_t failures_ = 0;

    std::mutex mutex_;  ///< Guards the next three.
    std::deque<ErrandPointer> waiting_;
    std::vector<ErrandPointer> finished_;
    bool closed_ = false;
    std::condition_variable has_work_;
    std::condition_variable has_result_;
    std::future<void> pool_;
};

}  // namespace shoplab
