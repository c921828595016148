#include "engine/runner.hpp"

#include <fmt/format.h>

#include "base/clock.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "engine/executor.hpp"
#include "engine/progress.hpp"
#include "plan/workload.hpp"

namespace shoplab {
namespace {

/// Walks through the missing runs of a plan without listing them.
class GridSource final : public RunSource {
public:
    GridSource(const Plan& plan, const Backlog& backlog, int threads, Progress& progress)
        : plan_{plan}, backlog_{backlog}, progress_{progress}, left_{backlog.missing}, threads_{threads} {
        for (std::size_t entry = 0; entry < plan.entries.size(); ++entry)
            on_wall_clock_ |= plan.budget(0, entry).seconds.has_value();
    }

    std::optional<Order> next() override {
        if (left_ == 0) return std::nullopt;
        while (backlog_.done[index_]) ++index_;
        // While runs are plenty, one thread each is the most efficient. The last ones may take the threads that fall
        // idle, unless that would take them from a run on the wall clock.
        const bool may_spread = !on_wall_clock_ && left_ <= std::size_t{2} * threads_;
        const int threads = may_spread ? threads_ : plan_.budget(plan_.slot(index_)).threads;
        --left_;
        return Order{index_++, threads};
    }

    bool accept(std::size_t index, const Outcome& outcome) override {
        progress_.count(index, outcome);
        return true;
    }

private:
    const Plan& plan_;
    const Backlog& backlog_;
    Progress& progress_;
    std::size_t left_;
    int threads_;
    bool on_wall_clock_ = false;
    std::size_t index_ = 0;
};

}  // namespace

std::size_t run_campaign(const Campaign& campaign, StoreWriter& store, int threads, const std::atomic<bool>& stop,
                         const std::vector<bool>& share) {
    const Plan& plan = campaign.plan;
    const Backlog backlog = Backlog::of(plan, store.folder(), share);
    Progress progress{plan, backlog, concurrent_runs(plan, threads)};
    backlog.warn_of_other_builds();
    if (backlog.other_rows > 0) {
        log_info(
            fmt::format("the store also has {} of other budgets, instances or settings; they are kept, and not used",
                        count_of(backlog.other_rows, "run")));
    }
    log_info(fmt::format("{}: {}, {} stored, {} to do on {}", plan.name, count_of(backlog.size(), "run"),
                         backlog.size() - backlog.missing, backlog.missing, count_of(threads, "thread")));
    const double started = wall_clock();

    GridSource source{plan, backlog, threads, progress};
    Executor executor{campaign, source, store, threads, stop};
    while (executor.pump()) progress.show();
    executor.finish();
    const std::size_t stored = progress.finished() - store.pending();
    if (backlog.missing > 0)
        log_info(fmt::format("stored {} in {}", count_of(stored, "run"), format_duration(wall_clock() - started)));
    return stored;
}

}  // namespace shoplab
