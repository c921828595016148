#pragma once

#include <span>
#include <vector>

#include "problems/group_machines/job.hpp"

namespace shoplab::group_machines {

/// The sequence of one mill, with its heads and tails. They give the length after any local change in constant time,
/// although the change may shift every later pair.
class Line {
public:
    explicit Line(const Jobs& jobs) : jobs_{jobs.data()}, slots_(1) {}

    int size() const { return static_cast<int>(slots_.size()) - 1; }
    int job(int position) const { return slots_[position].job; }
    Time length() const { return slots_.front().tail; }

    bool follows(int position) const { return slots_[position + 1].head.open == nobody; }
    bool leads(int position) const { return position + 1 < size() && follows(position + 1); }
    /// The time that positions `from` to `to` - 1 add to those before them.
    Time length_of(int from, int to) const { return slots_[to].head.length - slots_[from].head.length; }

    /// The length if positions `from` to `to` - 1 gave way to `jobs`.
    Time length_with(int from, int to, std::span<const int> jobs) const {
        Rolling mill = slots_[from].head;
        for (const int added : jobs) mill.add(jobs_, added);
        return length_from(mill, to);
    }
    Time length_with(int from, int to, int added) const {
        Rolling mill = slots_[from].head;
        mill.add(jobs_, added);
        return length_from(mill, to);
    }

    /// Makes that change, in linear time.
    void replace(int from, int to, std::span<const int> jobs);
    void replace(int from, int to, int added) { replace(from, to, {&added, 1}); }

private:
    struct Slot {
        int job = nobody;
        Rolling head;   ///< The mill before this position.
        Time tail = 0;  ///< The length of the jobs from this position on, by themselves.
    };

    /// The length of `mill` once it has rolled the jobs from `position` on too.
    Time length_from(const Rolling& mill, int position) const {
        const Slot& next = slots_[position];
        if (mill.open == nobody || next.job == nobody) return mill.length + next.tail;
        const Time saved = saving(jobs_[mill.open], jobs_[next.job]);
        return mill.length + (saved > 0 ? jobs_[next.job].length() - saved + slots_[position + 1].tail : next.tail);
    }

    const Job* jobs_;
    std::vector<Slot> slots_;  ///< One for each position, and one for the end.
};

/// A pair or a single job, where it stands.
struct Block {
    int mill = 0;
    int position = 0;
    int size = 0;
};

/// A solution of the searches over sequences, whole or with some jobs taken out. `jobs` must outlive it.
class Roster {
public:
    Roster(const Jobs& jobs, const Sequences& sequences);

    int mills() const { return static_cast<int>(lines_.size()); }
    const Line& line(int mill) const { return lines_[mill]; }
    /// The mill that ends last, and the one that ends first; the lowest of several.
    int bottleneck() const;
    int weakest() const;
    Time makespan() const { return lines_[bottleneck()].length(); }
    Cost cost() const { return Cost{makespan()}; }
    /// The sum of the mills' lengths.
    Time work() const { return work_; }
    /// Makespan first, then work.
    std::pair<Time, Time> score() const { return {makespan(), work_}; }
    Sequences sequences() const;

    /// The job alone, without its partner.
    Block find(int job) const;
    int partner(int job) const;

    void replace(const Block& block, std::span<const int> jobs);
    void replace(const Block& block, int job) { replace(block, {&job, 1}); }
    void remove(int job) { replace(find(job), std::span<const int>{}); }
    /// Puts a pair at the front of a mill and a single job at its end, where neither breaks up another pair.
    void put(int mill, std::span<const int> jobs);

private:
    std::vector<Line> lines_;
    std::vector<int> mill_of_;
    Time work_ = 0;
};

}  // namespace shoplab::group_machines
