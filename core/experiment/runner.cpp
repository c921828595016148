#include "experiment/runner.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <future>
#include <thread>

#include "base/clock.hpp"
#include "base/host.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "experiment/engine.hpp"
#include "experiment/estimate.hpp"
#include "experiment/progress.hpp"

namespace shoplab {
namespace {

using namespace std::chrono_literals;

/// Passes outcomes to the writer in batches. The runs wait when the writer falls far behind.
class Mailbox {
public:
    using Batch = std::vector<std::pair<std::size_t, Outcome>>;

    void put(std::size_t index, Outcome outcome) {
        std::unique_lock lock{mutex_};
        has_room_.wait(lock, [&] { return batch_.size() < capacity || closed_; });
        batch_.emplace_back(index, std::move(outcome));
    }

    Batch take() {
        const std::lock_guard lock{mutex_};
        has_room_.notify_all();
        return std::exchange(batch_, {});
    }

    /// Nobody will take any more, so nobody may wait.
    void close() {
        const std::lock_guard lock{mutex_};
        closed_ = true;
        has_room_.notify_all();
    }

    static constexpr std::size_t capacity = 20'000;

private:
    std::mutex mutex_;
    std::condition_variable has_room_;
    Batch batch_;
    bool closed_ = false;
};

/// Commits at most half a second apart, and goes on trying while another program holds the store.
class Committer {
public:
    Committer(StoreWriter& store, Progress& progress) : store_{store}, progress_{progress} {}

    void commit(bool now) {
        if (store_.pending() == 0 || (!now && store_.pending() < Mailbox::capacity && wall_clock() < due_)) return;
        due_ = wall_clock() + 0.5;
        const bool was_blocked = std::exchange(blocked_, !store_.commit());
        if (!blocked_ || was_blocked) return;
        progress_.clear();
        log_warning("another program has the store open; finished runs wait in memory until it lets go");
    }

private:
    StoreWriter& store_;
    Progress& progress_;
    double due_ = 0;
    bool blocked_ = false;
};

void announce(const Plan& plan, const Backlog& backlog, int threads) {
    backlog.warn_of_other_builds();
    if (backlog.other_rows > 0) {
        log_info(
            fmt::format("the store also has {} of other budgets, instances or settings; they are kept, and not used",
                        count_of(backlog.other_rows, "run")));
    }
    log_info(fmt::format("{}: {}, {} stored, {} to do on {}", plan.name, count_of(backlog.size(), "run"),
                         backlog.size() - backlog.missing, backlog.missing, count_of(threads, "thread")));
}

}  // namespace

std::size_t run_campaign(const Campaign& campaign, StoreWriter& store, const std::filesystem::path& folder, int threads,
                         const std::atomic<bool>& stop, const std::vector<bool>& share) {
    const Backlog backlog = Backlog::of(campaign.plan, folder, share);
    Progress progress{campaign.plan, backlog, concurrent_runs(campaign.plan, threads)};
    announce(campaign.plan, backlog, threads);
    const double started = wall_clock();

    Mailbox mailbox;
    std::atomic<bool> halt{stop.load()};
    std::future<void> engine = std::async(std::launch::async, [&] {
        execute_runs(campaign, backlog, threads, halt, [&](std::size_t index, Outcome outcome) {
            // Slurm signals every process of a job, so a child may have ended early before `halt` is raised.
            if (!stop) mailbox.put(index, std::move(outcome));
        });
    });
    try {
        Committer committer{store, progress};
        for (bool ended = false; !ended || (store.pending() > 0 && !stop);) {
            ended = engine.wait_for(40ms) == std::future_status::ready;
            halt = stop.load();
            for (auto& [index, outcome] : mailbox.take()) {
                progress.count(index, outcome);
                store.add(index, std::move(outcome));
            }
            committer.commit(ended || halt);
            progress.show();
        }
    } catch (...) {
        halt = true;
        mailbox.close();
        throw;
    }
    engine.get();
    progress.clear();
    const std::size_t stored = progress.finished() - store.pending();
    if (backlog.missing > 0)
        log_info(fmt::format("stored {} in {}", count_of(stored, "run"), format_duration(wall_clock() - started)));
    return stored;
}

}  // namespace shoplab
