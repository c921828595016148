#include "search/run.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "base/clock.hpp"
#include "model/instance.hpp"
#include "search/pace.hpp"
#include "search/threads.hpp"

namespace shoplab {

thread_local Run::Meter* Run::Meter::innermost = nullptr;

Run::Meter::Meter(Run* run) : run_{run}, outer_{innermost} {
    settle();
    cpu_clock_ = outer_ != nullptr ? outer_->cpu_clock_ : thread_clock();
    innermost = this;
}

Run::Meter::~Meter() {
    innermost = outer_;
    if (outer_ == nullptr && run_ != nullptr && this == &run_->meter_) return;  // Nobody is left to ask.
    const double now = thread_clock();
    if (run_ != nullptr) run_->charge(now - cpu_clock_);
    if (outer_ != nullptr) outer_->cpu_clock_ = now;
}

void Run::Meter::settle() {
    if (innermost == nullptr) return;
    const double now = thread_clock();
    if (innermost->run_ != nullptr) innermost->run_->charge(now - innermost->cpu_clock_);
    innermost->cpu_clock_ = now;
}

void Run::Meter::settle_if_stale(double now) {
    // The thread clock costs a system call, and cannot advance faster than the wall clock.
    constexpr double interval = 200e-6;
    if (innermost == nullptr || now - innermost->settled_at_ < interval) return;
    innermost->settled_at_ = now;
    settle();
}

Run::Run(const RunSetup& setup, Cost lower_bound, const Instance* instance)
    : setup_{setup}, lower_bound_{lower_bound}, instance_{instance}, started_{wall_clock()} {}

void Run::assert_cost(Cost cost, const Encoding& encoding) const {
    if (instance_ == nullptr || cost == Cost::none()) return;
    [[maybe_unused]] const Cost recomputed = instance_->shop().cost_of(instance_->decode(encoding));
    assert(cost == recomputed);
}

bool Run::out_of_time() {
    if (interrupted()) return true;
    thread_local unsigned untimed_calls = 0;
    if (!budget().is_timed() && ++untimed_calls % 16 != 0) return false;
    const double now = wall_clock();
    sample_pace(now);
    if (budget().seconds && now - started_ >= *budget().seconds) return true;
    if (now >= stalled_at_.load(std::memory_order_relaxed)) return true;
    if (!budget().cpu_seconds) return false;
    Meter::settle_if_stale(now);
    return cpu_seconds_.load(std::memory_order_relaxed) >= *budget().cpu_seconds;
}

double Run::seconds_left() {
    const double cpu_left = budget().cpu_seconds ? *budget().cpu_seconds - cpu_seconds() : INFINITY;
    return std::max(0.0, std::min(cpu_left, budget().seconds.value_or(INFINITY) - wall_seconds()));
}

void Run::found(Cost cost) {
    if (cost >= best_.load(std::memory_order_relaxed)) return;
    const std::lock_guard lock{trace_mutex_};
    if (cost >= best_.load()) return;
    best_ = cost;
    trace_.push_back({cpu_seconds(), cost});
    if (!setup_.patience) return;
    // Time that is out stays out, as an algorithm may have dropped work for it.
    const double now = wall_clock();
    if (now < stalled_at_) stalled_at_ = now + std::max(*setup_.patience, 2 * (now - started_));
}

void Run::parallel(int count, const std::function<void(int)>& task) {
    const int workers = std::min(count, threads());
    if (workers <= 1) {
        for (int index = 0; index < count; ++index) task(index);
        return;
    }
    const Meter waiting_is_free{nullptr};
    share_out(
        count, workers, [&](std::size_t index) { task(static_cast<int>(index)); },
        [this](const std::function<void()>& work) {
            const Meter meter{this};
            work();
        });
}

double Run::cpu_seconds() {
    Meter::settle();
    return cpu_seconds_;
}

double Run::wall_seconds() const { return wall_clock() - started_; }

Trace Run::trace() const {
    constexpr std::size_t most = 32;
    const std::lock_guard lock{trace_mutex_};
    if (trace_.size() <= most) return trace_;

    // The last improvement in each of some spans that grow geometrically, as on the axis of a convergence plot.
    const double first = std::max(trace_.front().cpu_seconds, 1e-6);
    const double whole = std::log(std::max(trace_.back().cpu_seconds / first, 2.0));
    const auto span_of = [&](const Improvement& point) {
        return std::floor((most - 2) * std::log(std::max(point.cpu_seconds / first, 1.0)) / whole);
    };
    Trace thinned{trace_.front()};
    for (std::size_t i = 1; i < trace_.size(); ++i) {
        if (i + 1 == trace_.size() || span_of(trace_[i]) != span_of(trace_[i + 1])) thinned.push_back(trace_[i]);
    }
    return thinned;
}

}  // namespace shoplab
