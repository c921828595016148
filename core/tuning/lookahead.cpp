#include "tuning/lookahead.hpp"

#include <tbb/task_group.h>

#include <cmath>
#include <set>

#include "base/clock.hpp"
#include "experiment/estimate.hpp"
#include "experiment/packing.hpp"
#include "experiment/progress.hpp"
#include "experiment/store_reader.hpp"

namespace shoplab {
namespace {

/// A bare cost counts as it was printed, without the rounding to the instance's ticks.
double raced_value(const Plan& plan, std::size_t index, Time makespan, const std::vector<double>& measures) {
    const Slot slot = plan.slot(index);
    const bool bare = plan.entry_of(slot.configuration).is_external() && !measures.empty();
    return bare ? measures.front() : plan.cases[slot.in_case].scale.units(makespan);
}

}  // namespace

Lookahead::Lookahead(const Campaign& campaign, StoreWriter& store, int threads, const std::atomic<bool>& stop,
                     std::function<void()> tick)
    : campaign_{campaign},
      store_{store},
      stop_{stop},
      tick_{std::move(tick)},
      workers_{concurrent_runs(campaign.plan, threads)} {
    StoreReader{store.folder()}.scan(campaign.plan, [&](std::size_t index, const StoredRun& run) {
        if (run.figures.ok)
            makespans_.emplace(index,
                               raced_value(campaign.plan, index, run.figures.makespan, unpack_reals(run.measures)));
    });
    pool_ = std::async(std::launch::async, [this, threads] {
        with_threads(threads, [this] {
            tbb::task_group group;
            for (int worker = 0; worker < workers_; ++worker) group.run([this] { work(); });
            group.wait();
        });
    });
}

void Lookahead::work() {
    std::unique_lock lock{mutex_};
    while (true) {
        has_work_.wait(lock, [&] { return closed_ || !waiting_.empty(); });
        if (closed_) return;
        const ErrandPointer errand = std::move(waiting_.front());
        waiting_.pop_front();
        lock.unlock();
        const Slot slot = campaign_.plan.slot(errand->index);
        Outcome& outcome = errand->outcome;
        outcome = solve_run(campaign_, slot, *errand->instance, campaign_.plan.budget(slot).threads, errand->cancelled);
        if (outcome.ok() && !outcome.interrupted) check_outcome(errand->instance->get(), outcome);
        lock.lock();
        if (!outcome.interrupted) finished_.push_back(errand);
        has_result_.notify_one();
    }
}

void Lookahead::assign(const std::vector<Slot>& needed, const std::vector<Slot>& ahead) {
    std::map<std::size_t, std::shared_ptr<SharedInstance>> instances;
    for (const auto& [index, errand] : errands_) instances.emplace(errand->instance->in_case(), errand->instance);

    const std::lock_guard lock{mutex_};
    const std::set<ErrandPointer> unstarted{waiting_.begin(), waiting_.end()};
    waiting_.clear();
    std::map<std::size_t, ErrandPointer> wanted;
    for (const std::vector<Slot>* slots : {&needed, &ahead}) {
        for (const Slot& slot : *slots) {
            const std::size_t index = campaign_.plan.index(slot);
            if (makespans_.contains(index) || wanted.contains(index)) continue;
            if (auto known = errands_.extract(index)) {
                if (unstarted.contains(known.mapped())) waiting_.push_back(known.mapped());
                wanted.insert(std::move(known));
                continue;
            }
            std::shared_ptr<SharedInstance>& instance = instances[slot.in_case];
            if (!instance) instance = std::make_shared<SharedInstance>(campaign_, slot.in_case);
            const ErrandPointer& errand = wanted[index] = waiting_.emplace_back(std::make_shared<Errand>());
            errand->index = index;
            errand->instance = instance;
        }
    }
    for (const auto& [index, errand] : errands_) errand->cancelled = true;
    errands_ = std::move(wanted);
    has_work_.notify_all();
}

void Lookahead::collect() {
    std::unique_lock lock{mutex_};
    has_result_.wait_for(lock, std::chrono::milliseconds{40}, [&] { return closed_ || !finished_.empty(); });
    const std::vector<ErrandPointer> finished = std::exchange(finished_, {});
    lock.unlock();
    for (const ErrandPointer& errand : finished) {
        const Outcome& outcome = errand->outcome;
        const Solution& solution = outcome.solution;
        const double value =
            outcome.ok() ? raced_value(campaign_.plan, errand->index, solution.makespan, solution.measures) : NAN;
        if (!makespans_.emplace(errand->index, value).second) continue;
        if (!outcome.ok()) log_failure(campaign_.plan, errand->index, outcome, ++failures_);
        store_.add(errand->index, std::move(errand->outcome));
    }
    if (wall_clock() < commit_due_) return;
    store_.commit();
    commit_due_ = wall_clock() + 0.5;
    tick_();
}

std::optional<std::vector<double>> Lookahead::obtain(const std::vector<Slot>& needed, const std::vector<Slot>& ahead) {
    assign(needed, ahead);
    std::vector<double> makespans;
    for (const Slot& slot : needed) {
        const std::size_t index = campaign_.plan.index(slot);
        while (!stop_ && !makespans_.contains(index)) collect();
        if (stop_) return std::nullopt;
        makespans.push_back(makespans_[index]);
    }
    return makespans;
}

void Lookahead::halt() {
    for (const auto& [index, errand] : errands_) errand->cancelled = true;
    {
        const std::lock_guard lock{mutex_};
        closed_ = true;
    }
    has_work_.notify_all();
    pool_.wait();
}

void Lookahead::finish() {
    halt();
    collect();
    while (!store_.commit() && !stop_) {
    }
}

}  // namespace shoplab
