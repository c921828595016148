#include "search/orders/cost_bound.hpp"

#include <queue>

namespace shoplab::sequencing {
namespace {

using Task = CostBound::Task;
using Wide = __int128_t;

Time least_head(const std::vector<Task>& tasks) { return std::ranges::min(tasks, {}, &Task::head).head; }

Time share_of(Time load, int servers) { return (load + servers - 1) / servers; }

/// Serving the shortest remaining task first makes the kth end as early as it can be, for every k at once.
std::vector<Time> ends_on_one_server(std::vector<Task> tasks) {
    std::ranges::sort(tasks, {}, &Task::head);
    std::priority_queue<Time, std::vector<Time>, std::greater<>> waiting;
    std::vector<Time> ends;
    Time now = 0;
    for (std::size_t next = 0; ends.size() < tasks.size();) {
        if (waiting.empty()) now = std::max(now, tasks[next].head);
        for (; next < tasks.size() && tasks[next].head <= now; ++next) waiting.push(tasks[next].length);
        const Time left = waiting.top();
        waiting.pop();
        const Time done = std::min(left, next < tasks.size() ? tasks[next].head - now : never);
        now += done;
        done < left ? waiting.push(left - done) : ends.push_back(now);
    }
    return ends;
}

/// The kth task to end cannot do so before entry k.
std::vector<Time> earliest_ends(const std::vector<Task>& tasks, int servers) {
    if (servers == 1) return ends_on_one_server(tasks);
    std::vector<Time> ends;
    std::vector<Time> lengths;
    for (const Task& task : tasks) {
        ends.push_back(task.head + task.length);
        lengths.push_back(task.length);
    }
    std::ranges::sort(ends);
    std::ranges::sort(lengths);
    const Time opens = least_head(tasks);
    Time load = 0;
    for (std::size_t rank = 0; rank < ends.size(); ++rank) {
        load += lengths[rank];
        ends[rank] = std::max(ends[rank], opens + share_of(load, servers));
    }
    return ends;
}

}  // namespace

CostBound::CostBound(const Shop& shop, std::vector<Time> earliest) : costs_{shop}, earliest_{std::move(earliest)} {
    for (int job = 0; job < costs_.jobs(); ++job)
        value_ = all_alone_ = costs_.combine(all_alone_, costs_.term(job, earliest_[job]));
}

void CostBound::add_machine(Tasks tasks, int servers) {
    // Leaving a job out can only lower the bound. These cost the same wherever they stand.
    std::erase_if(tasks, [&](const Task& task) {
        return costs_.origin(task.job) == never || costs_.weight(task.job) == 0 ||
               (costs_.is_count() && alone(task) > 0);
    });
    if (tasks.empty()) return;
    if (!costs_.is_sum()) {
        value_ = std::max(value_, greatest_excess(std::move(tasks), servers));
        return;
    }
    Time others = all_alone_;
    for (const Task& task : tasks) others -= alone(task);
    const Time own = costs_.is_count() ? late_jobs(tasks, servers)
                                       : std::max(matched_excess(tasks, servers), smith_excess(tasks, servers));
    value_ = std::max(value_, others + own);
}

/// Of any set of tasks, one ends after their load. The sets are those with the first deadlines or the last heads.
Time CostBound::greatest_excess(Tasks tasks, int servers) const {
    Time bound = 0;
    for (const bool by_deadline : {true, false}) {
        std::ranges::sort(tasks, {}, [&](const Task& task) {
            return by_deadline ? std::pair{deadline(task), -task.head} : std::pair{-task.head, deadline(task)};
        });
        Time opens = never;
        Time load = 0;
        Time latest = -never;
        for (const Task& task : tasks) {
            opens = std::min(opens, task.head);
            load += task.length;
            latest = std::max(latest, deadline(task));
            bound = std::max(bound, opens + share_of(load, servers) - latest);
        }
    }
    return bound;
}

/// Moore and Hodgson's rule, on one server with the speed of all.
Time CostBound::late_jobs(Tasks tasks, int servers) const {
    std::ranges::sort(tasks, {}, [&](const Task& task) { return deadline(task); });
    const Time opens = least_head(tasks);
    std::priority_queue<Time> on_time;
    Time load = 0;
    for (const Task& task : tasks) {
        on_time.push(task.length);
        load += task.length;
        if (opens + share_of(load, servers) <= deadline(task)) continue;
        load -= on_time.top();
        on_time.pop();
    }
    return std::ssize(tasks) - std::ssize(on_time);
}

/// The excess is least if the kth end meets the kth deadline. That holds for the weight that all jobs have; the rest of
/// a job's weight counts as if it were alone.
Time CostBound::matched_excess(const Tasks& tasks, int servers) const {
    std::vector<Time> deadlines;
    Time common = never;
    for (const Task& task : tasks) {
        deadlines.push_back(deadline(task));
        common = std::min(common, costs_.weight(task.job));
    }
    std::ranges::sort(deadlines);
    const std::vector<Time> ends = earliest_ends(tasks, servers);
    Time bound = 0;
    for (std::size_t rank = 0; rank < tasks.size(); ++rank) {
        const Time weight = costs_.weight(tasks[rank].job);
        bound += (common * std::max<Time>(ends[rank] - deadlines[rank], 0)) +
                 (alone(tasks[rank]) / weight * (weight - common));
    }
    return bound;
}

/// Smith's order has the least weighted sum of ends on one server. Eastman, Even and Isaacs (1964) extend it to
/// several.
Time CostBound::smith_excess(Tasks tasks, int servers) const {
    std::ranges::sort(tasks, [&](const Task& a, const Task& b) {
        return Wide{a.length} * costs_.weight(b.job) < Wide{b.length} * costs_.weight(a.job);
    });
    const Time opens = least_head(tasks);
    Time load = 0;
    Wide ends = 0;  // Times twice the servers.
    Wide offsets = 0;
    for (const Task& task : tasks) {
        load += task.length;
        ends += costs_.weight(task.job) * ((2 * Wide{load}) + (Wide{task.length} * (servers - 1)));
        offsets += Wide{costs_.weight(task.job)} * (opens - deadline(task));
    }
    return static_cast<Time>(std::max<Wide>(offsets + ((ends + (2 * servers) - 1) / (2 * servers)), 0));
}

}  // namespace shoplab::sequencing
