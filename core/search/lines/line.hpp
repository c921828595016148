#pragma once

#include <span>

#include "search/lines/line_shop.hpp"

namespace shoplab::sequencing {

/// The recurrence for one job after another, in both directions.
template <Transfer transfer>
struct Succession {
    const Time* times;
    const Time* busy;
    int machines;

    Succession(const LineShop& shop, int previous, int job)
        : times{shop.times(job)}, busy{shop.busy(previous, job)}, machines{shop.machines()} {}

    /// How long after the previous job has left `machine` this one may leave the machine before it.
    Time hold(std::ptrdiff_t machine) const {
        return transfer == Transfer::after_setup && machine < machines ? busy[machine] - times[machine] : 0;
    }
    /// When the job leaves `machine`, given when it left the one before, and when the previous job left each.
    Time leave(std::ptrdiff_t machine, Time arrival, const Time* before) const {
        if constexpr (transfer == Transfer::buffered)
            return std::max(arrival + times[machine], before[machine] + busy[machine]);
        return std::max(arrival + times[machine],
                        std::max(before[machine] + busy[machine], before[machine + 1] + hold(machine + 1)));
    }
    /// How long the line lasts by way of this job after the previous one leaves `machine`, given the job's own tails.
    Time onward(std::ptrdiff_t machine, const Time* tails) const {
        if constexpr (transfer == Transfer::buffered) return busy[machine] + tails[machine + 1];
        return std::max(busy[machine] + tails[machine + 1], hold(machine) + tails[machine]);
    }
};

/// Calls `action` with the Succession of `job` after `previous`, so that its loops are compiled for each transfer rule.
template <class Action>
[[gnu::always_inline]] inline auto with_succession(const LineShop& shop, int previous, int job, Action action) {
    if (shop.transfer() == Transfer::buffered) return action(Succession<Transfer::buffered>{shop, previous, job});
    if (shop.transfer() == Transfer::after_setup) return action(Succession<Transfer::after_setup>{shop, previous, job});
    return action(Succession<Transfer::after_leave>{shop, previous, job});
}

/// When `job` leaves each machine, given when `previous` did. `before` ends with an extra 0, and may be `after`.
inline void follow(const LineShop& shop, int previous, const Time* before, int job, Time* after) {
    with_succession(shop, previous, job, [=, release = shop.release(job)](const auto own) {
        Time leave = release;
        for (int machine = 0; machine < own.machines; ++machine)
            after[machine] = leave = own.leave(machine, leave, before);
    });
}

/// A place in a line where a job can go: what comes before it, and what after.
struct Gap {
    int previous = 0;
    const Time* heads = nullptr;  ///< When `previous` leaves each machine, and then a 0.
    int next = 0;
    const Time* tails = nullptr;  ///< A 0, and then how long the line lasts after `next` leaves each machine.
};

/// The makespan of a line whose gap is closed.
Time makespan_across(const LineShop& shop, const Gap& gap);
/// The makespan of a line with `job` in the gap, or `limit` if that is less.
Time makespan_with(const LineShop& shop, const Gap& gap, int job, Time limit = never);

/// The jobs of a line with their heads and tails. The recurrence is a longest path, so these give the makespan after
/// any change at one place in O(m). They are computed when asked for, from where the line last changed. Heads
/// respect releases, but tails and all that comes from them hold only without any.
class Line {
public:
    explicit Line(const LineShop& shop);

    const Sequence& jobs() const { return jobs_; }
    int size() const { return static_cast<int>(jobs_.size()); }
    int last() const { return jobs_.empty() ? shop_->no_job() : jobs_.back(); }
    /// The job before a position.
    int before(int position) const { return position > 0 ? jobs_[position - 1] : shop_->no_job(); }
    /// When that job leaves each machine, and then a 0.
    const Time* heads(int position) {
        if (position > known_heads_) extend_heads(position);
        return &heads_[position * row_];
    }
    /// When the last job leaves each machine, and then a 0. Valid until the line changes, as are gaps.
    const Time* front() { return heads(size()); }
    Time makespan() { return front()[row_ - 2]; }

    /// What is left if the jobs from position `from` up to, but not including, `to` are taken out.
    Gap gap(int from, int to) {
        const int none = shop_->no_job();
        return {from > 0 ? jobs_[from - 1] : none, heads(from), to < size() ? jobs_[to] : none, tails(size() - to)};
    }
    /// The first position with the least makespan, in O(nm); or a makespan of `limit` if none is below that.
    Insertion best_insertion(int job, Time limit = never);

    void assign(std::span<const int> jobs);
    void insert(int position, int job);
    void append(int job) { insert(size(), job); }
    /// Returns the job.
    int erase(int position);

private:
    const Time* tails(int count) {
        if (count > known_tails_) extend_tails(count);
        return &tails_[count * row_];
    }
    void extend_heads(int count);
    void extend_tails(int count);
    /// Only so many jobs at the start and at the end are as they were.
    void keep(int at_start, int at_end);

    const LineShop* shop_;
    std::ptrdiff_t row_;
    Sequence jobs_;
    std::vector<Time> heads_;  ///< Row k is that of the kth job from the start; row 0 is zeros.
    std::vector<Time> tails_;  ///< The same from the end.
    int known_heads_ = 0;
    int known_tails_ = 0;
};

/// All the lines that can be of use. Of equal lines, each choice takes the first.
class Lines {
public:
    explicit Lines(const LineShop& shop);

    int size() const { return static_cast<int>(lines_.size()); }
    Line& operator[](int index) { return lines_[index]; }
    auto begin() { return lines_.begin(); }
    auto end() { return lines_.end(); }

    int longest();
    Line& shortest();
    /// The line that would finish `job` first, were it appended.
    Line& first_to_finish(int job);
    Time makespan() { return lines_[longest()].makespan(); }

    void assign(const Lineup& plan);
    void save(Lineup& plan);
    Lineup plan();

private:
    const LineShop* shop_;
    std::vector<Line> lines_;
    std::vector<Time> leaves_;
};

/// Each job of `order` goes to the end of the line that finishes it first. The value is the makespan.
Lineup spread_over_lines(const LineShop& shop, const Sequence& order);

}  // namespace shoplab::sequencing
