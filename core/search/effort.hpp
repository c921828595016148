#pragma once

#include <algorithm>

#include "search/run.hpp"

namespace shoplab {

/// A run's budget as one number, for a search that plans how to spend it. Effort is in seconds under a time budget.
/// Under an iteration budget it is in iterations, and comes from the work that the search reports, so that no clock
/// has a say. Work is an estimate of nanoseconds that is the same on every machine.
class Effort {
public:
    Effort(Run& run, double work_per_iteration);

    void add(double work) { work_ += work; }
    double spent() const;
    double left() const { return std::max(0.0, total_ - spent()); }
    /// What `work` should cost, before anything has been measured.
    double guess(double work) const { return work * (counted_ ? 1 / work_per_iteration_ : 1e-9); }
    /// The work so far in iterations, rounded up but within the budget.
    std::int64_t iterations() const;

    /// The condition of a search loop that has found the cost `best`.
    bool should_continue(Cost best) const { return best > run_.lower_bound() && left() > 0 && !run_.out_of_time(); }

    /// The length of the next round, of `least` or more if so much is left. Rounds are planned back from the end of the
    /// budget, so that each is about `growth` times as long as the one before and the last has most of the effort.
    double next_round(double least, double growth) const;

private:
    Run& run_;
    double work_per_iteration_;
    bool counted_;
    double total_;
    double work_ = 0;
};

/// Learns what one kind of work costs.
class Tariff {
public:
    explicit Tariff(Effort& effort) : effort_{effort}, per_work_{effort.guess(1)} {}

    double effort_for(double work) const { return work * per_work_; }
    double work_for(double effort) const { return effort / per_work_; }

    /// Calls `task`, which returns its work, and books that.
    template <class Task>
    void book(const Task& task) {
        const double before = effort_.spent();
        const double work = task();
        effort_.add(work);
        recent_work_ = (recent_work_ / 2) + work;
        recent_effort_ = (recent_effort_ / 2) + (effort_.spent() - before);
        if (recent_work_ > 0 && recent_effort_ > 0) per_work_ = recent_effort_ / recent_work_;
    }

private:
    Effort& effort_;
    double per_work_;
    double recent_work_ = 0;
    double recent_effort_ = 0;
};

}  // namespace shoplab
