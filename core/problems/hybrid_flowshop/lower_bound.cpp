#include "problems/hybrid_flowshop/lower_bound.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <queue>
#include <utility>
#include "search/orders/cost_bound.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

/// Tails are heads with time running backwards.
enum Side { head, tail };

/// What holds for one operation in every feasible schedule.
struct Task {
    int machine = 0;
    int family = 0;
    bool batched = false;
    Time length = 0;  ///< In a batch, as long as the shortest batch that it can be in.
    Time setup = 0;
    /// The least time before it can be chosen, and from its end to the makespan.
    std::array<Time, 2> margin{};
    /// The head with the set-up that its family needs first; the tail as it is.
    std::array<Time, 2> clearance{};
    /// The least time up to its end, and from its start to the makespan.
    std::array<Time, 2> reach{};
    /// The job's operation before it, and after it.
    std::array<Task*, 2> neighbour{};
    Time release = 0;  ///< The job's.
};

using Tasks = std::vector<Task*>;

/// A job on its way to a batch machine over an ordinary one, the feeder.
struct Feed {
    const Task* at_batch;
    Time length;  ///< On the feeder.
    Time lag;     ///< The least time between the two machines.
};

struct Feeder {
    std::vector<Feed> feeds;
    Time opens = never;
};

/// Whether `count` of a batch machine's `tasks` can have reached it by `deadline`, if only the feeder holds them up.
/// This is Moore and Hodgson's rule for the most jobs on time; the feeds are sorted by falling lag.
bool can_gather(const Tasks& tasks, const Feeder& feeder, Side side, int count, Time deadline) {
    auto gathered = std::ranges::count_if(tasks, [&](const Task* task) { return task->margin[side] <= deadline; });
    std::priority_queue<Time> on_time;
    Time end = feeder.opens;
    for (const Feed& feed : feeder.feeds) {
        if (feed.at_batch->margin[side] > deadline) continue;
        on_time.push(feed.length);
        end += feed.length;
        if (end + feed.lag <= deadline) continue;
        end -= on_time.top();
        on_time.pop();
        --gathered;
    }
    return gathered >= count;
}

/// The earliest that `count` of a batch machine's `tasks` can have reached it.
Time gathering_time(const Tasks& tasks, Side side, int count) {
    // Leaving out far machines only weakens the bound, and keeps long routes from taking quadratic time.
    constexpr int farthest = 24;
    std::map<int, Feeder> feeders;
    std::vector<Time> margins;
    for (const Task* task : tasks) {
        margins.push_back(task->margin[side]);
        Time lag = 0;
        const Task* other = task->neighbour[side];
        for (int distance = 0; other != nullptr && distance < farthest; ++distance, other = other->neighbour[side]) {
            if (!other->batched) {
                Feeder& feeder = feeders[other->machine];
                feeder.feeds.push_back({task, other->length, lag});
                feeder.opens = std::min(feeder.opens, other->clearance[side]);
            }
            lag += other->length;
        }
    }
    std::ranges::sort(margins);
    Time earliest = margins[count - 1];
    for (auto& [machine, feeder] : feeders) {
        std::ranges::stable_sort(feeder.feeds, std::greater{}, &Feed::lag);
        Time enough = earliest;
        for (Time step = 1; !can_gather(tasks, feeder, side, count, enough); step *= 4) {
            earliest = enough + 1;
            enough += step;
        }
        while (earliest < enough) {
            const Time middle = earliest + ((enough - earliest) / 2);
            if (can_gather(tasks, feeder, side, count, middle)) {
                enough = middle;
            } else {
                earliest = middle + 1;
            }
        }
    }
    return earliest;
}

/// The earliest that a batch of `count` can have ended, given the gathering time `wait` of all `tasks`, which are
/// sorted by length. A short batch cannot use the long jobs to fill quickly, so this tries some classes of length.
Time passing_time(const Tasks& tasks, Side side, int count, Time wait) {
    constexpr int classes = 12;
    const Time width = (tasks.back()->length - tasks[count - 1]->length) / classes;
    Time earliest = never;
    for (auto first = tasks.begin() + count - 1; first != tasks.end() && wait + (*first)->length < earliest;) {
        const Time length = (*first)->length;
        first = std::ranges::upper_bound(tasks, length + width, {}, &Task::length);
        earliest = std::min(earliest, gathering_time({tasks.begin(), first}, side, count) + length);
    }
    return earliest;
}

class Relaxation {
public:
    explicit Relaxation(const Plant& plant) : plant_{plant}, tasks_(plant.job_count()), at_(plant.machine_count()) {
        for (int job = 0; job < plant.job_count(); ++job) {
            std::vector<Task>& route = tasks_[job];
            route.resize(plant.step_count(job));
            for (int step = 0; step < plant.step_count(job); ++step) {
                const int machine = plant.route(job)[step];
                const Step& times = plant.steps(job)[step];
                route[step] = {machine, plant.family_of(job), plant.batch_size(machine) > 1, times.processing,
                               times.setup};
                route[step].release = plant.shop().dates.release(job);
                if (step > 0) route[step].neighbour[head] = &route[step - 1];
                if (step + 1 < plant.step_count(job)) route[step].neighbour[tail] = &route[step + 1];
                at_[machine].push_back(&route[step]);
            }
        }
        std::erase_if(at_, [](const Tasks& tasks) { return tasks.empty(); });
        for (Tasks& tasks : at_) {
            std::ranges::stable_sort(tasks, {}, &Task::length);
            const Time shortest_batch = tasks[last_batch_size(tasks) - 1]->length;
            for (Task* task : tasks) task->length = std::max(task->length, shortest_batch);
        }
        for (const Tasks& tasks : at_) find_margins(tasks, head);
        for (auto tasks = at_.rbegin(); tasks != at_.rend(); ++tasks) find_margins(*tasks, tail);
    }

    Time bound() const {
        Time bound = 0;
        for (const Tasks& tasks : at_) {
            for (const Task* task : tasks) bound = std::max(bound, task->reach[head] + task->margin[tail]);
            bound = std::max(
                bound, tasks.front()->batched ? batch_load(tasks) : std::max(load(tasks, head), load(tasks, tail)));
        }
        return bound;
    }

    /// Under the plant's objective. Batch machines only delay each job.
    Time dated_bound() const {
        std::vector<std::vector<sequencing::CostBound::Task>> by_machine(plant_.machine_count());
        std::vector<Time> earliest;
        for (int job = 0; job < plant_.job_count(); ++job) {
            earliest.push_back(tasks_[job].back().reach[head]);
            Time left = 0;
            for (auto task = tasks_[job].rbegin(); task != tasks_[job].rend(); left += task++->length) {
                if (!task->batched)
                    by_machine[task->machine].push_back({job, task->clearance[head], task->length, left});
            }
        }
        sequencing::CostBound bound{plant_.shop(), std::move(earliest)};
        for (auto& tasks : by_machine) bound.add_machine(std::move(tasks), 1);
        return bound.value();
    }

private:
    int batch_size(const Tasks& tasks) const {
        return std::min(plant_.batch_size(tasks.front()->machine), static_cast<int>(tasks.size()));
    }
    int last_batch_size(const Tasks& tasks) const {
        return ((static_cast<int>(tasks.size()) - 1) % batch_size(tasks)) + 1;
    }

    static Time least_margin(const Tasks& tasks, Side side) {
        Time least = never;
        for (const Task* task : tasks) least = std::min(least, task->margin[side]);
        return least;
    }

    /// Requires the margins of the machines on that side.
    void find_margins(const Tasks& tasks, Side side) const {
        for (Task* task : tasks) {
            const Task* other = task->neighbour[side];
            task->margin[side] = other != nullptr ? other->reach[side] : side == head ? task->release : 0;
        }
        Time passed = 0;
        if (tasks.front()->batched) {
            // No job starts before the first batch, which is full, or ends after the last, which holds the rest.
            const int count = side == head ? batch_size(tasks) : last_batch_size(tasks);
            const Time wait = gathering_time(tasks, side, count);
            passed = passing_time(tasks, side, count, wait);
            for (Task* task : tasks) task->margin[side] = std::max(task->margin[side], wait);
        }
        std::map<int, Time> set_up_at;  // By family.
        for (const Task* task : tasks) {
            Time& earliest = set_up_at.try_emplace(task->family, never).first->second;
            earliest = std::min(earliest, task->margin[side] + (side == head ? task->setup : 0));
        }
        for (Task* task : tasks) {
            task->clearance[side] = std::max(task->margin[side], set_up_at[task->family]);
            task->reach[side] = std::max(task->clearance[side] + task->length, passed);
        }
    }

    /// The batches are shortest in total if jobs of like length go together, with the short batch at the short end.
    Time batch_load(const Tasks& tasks) const {
        Time total = least_margin(tasks, head) + least_margin(tasks, tail);
        for (auto end = std::ssize(tasks); end > 0; end -= batch_size(tasks)) total += tasks[end - 1]->length;
        return total;
    }

    /// An ordinary machine must serve all jobs whose margin on `side` is at least some value, for each such value.
    static Time load(Tasks tasks, Side side) {
        std::map<int, Time> least_setup;  // By family.
        for (const Task* task : tasks) {
            Time& least = least_setup.try_emplace(task->family, never).first->second;
            least = std::min(least, task->setup);
        }
        const Time opens = least_margin(tasks, head);
        std::ranges::stable_sort(tasks, std::greater{}, [&](const Task* task) { return task->margin[side]; });
        Time bound = 0;
        Time work = 0;
        Time setups = 0;
        Time longest_setup = 0;
        Time least_head = never;
        Time least_tail = never;
        for (const Task* task : tasks) {
            const Time setup = std::exchange(least_setup[task->family], 0);
            work += task->length;
            setups += setup;
            longest_setup = std::max(longest_setup, setup);
            least_head = std::min(least_head, task->margin[head]);
            least_tail = std::min(least_tail, task->margin[tail]);
            // If other jobs can come before these, the machine may be set up for one of their families already.
            bound = std::max(bound, std::max(opens, least_head - longest_setup) + setups + work + least_tail);
        }
        return bound;
    }

    const Plant& plant_;
    std::vector<std::vector<Task>> tasks_;  ///< By job.
    std::vector<Tasks> at_;                 ///< For each machine that has any, by rising length.
};

}  // namespace

Time cost_bound(const Plant& plant) {
    const Relaxation relaxation{plant};
    return plant.shop().objective.is_makespan() ? relaxation.bound() : relaxation.dated_bound();
}

}  // namespace shoplab::hybrid_flowshop
