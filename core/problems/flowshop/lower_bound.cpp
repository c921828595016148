// Bounds that hold for every schedule that the checker accepts, not only for those that a sequence gives.
#include <numeric>
#include <queue>

#include "problems/flowshop/instance.hpp"
#include "problems/flowshop/tour.hpp"
#include "search/lines/line_bound.hpp"
#include "search/orders/cost_bound.hpp"

namespace shoplab::flowshop {
namespace {

/// Work on one machine, with the job's own work before and after it.
struct Task {
    Time head;
    Time length;
    Time tail;
};

/// The work that each job has done before each step, and in all.
class Heads {
public:
    explicit Heads(const FlowShop& shop) : shop_{shop}, heads_(shop.times().size()) {
        for (int job = 0; job < shop.job_count(); ++job) {
            std::exclusive_scan(shop.times_of(job), shop.times_of(job) + shop.steps(), &heads_[job * shop.steps()],
                                Time{0});
        }
    }

    Task task(int job, int step) const {
        const Time head = heads_[(job * shop_.steps()) + step];
        return {head, shop_.time(job, step), shop_.work(job) - head - shop_.time(job, step)};
    }

private:
    const FlowShop& shop_;
    std::vector<Time> heads_;
};

/// Each server in use has a first and a last job of its own. `jobs` has one task per job, with all its visits.
Time server_bound(const std::vector<Task>& jobs, int servers) {
    std::vector<Time> heads;
    std::vector<Time> tails;
    Time total = 0;
    for (const Task& job : jobs) {
        heads.push_back(job.head);
        tails.push_back(job.tail);
        total += job.length;
    }
    std::sort(heads.begin(), heads.end());
    std::sort(tails.begin(), tails.end());
    Time bound = never;
    for (int used = 1; used <= std::min<Time>(servers, std::ssize(jobs)); ++used) {
        total += heads[used - 1] + tails[used - 1];
        bound = std::min(bound, (total + used - 1) / used);
    }
    return bound;
}

/// On one server that two or more jobs visit once, the first job is not the last.
Time distinct_ends_bound(const std::vector<Task>& jobs) {
    const auto first = std::ranges::min_element(jobs, {}, &Task::head);
    const auto last = std::ranges::min_element(jobs, {}, &Task::tail);
    Time load = 0;
    Time ends = never;
    for (auto job = jobs.begin(); job != jobs.end(); ++job) {
        load += job->length;
        if (job != first) ends = std::min(ends, first->head + job->tail);
        if (job != last) ends = std::min(ends, job->head + last->tail);
    }
    return load + ends;
}

/// Jackson's preemptive schedule of one server: the greatest least head + load + least tail of any set of tasks.
Time preemptive_bound(std::vector<Task> tasks) {
    std::ranges::sort(tasks, {}, &Task::head);
    std::priority_queue<std::pair<Time, Time>> waiting;  // Tail, and work left.
    Time now = 0;
    Time bound = 0;
    for (std::size_t next = 0; next < tasks.size() || !waiting.empty();) {
        if (waiting.empty()) now = std::max(now, tasks[next].head);
        for (; next < tasks.size() && tasks[next].head <= now; ++next)
            waiting.emplace(tasks[next].tail, tasks[next].length);
        const auto [tail, left] = waiting.top();
        waiting.pop();
        const Time done = std::min(left, next < tasks.size() ? tasks[next].head - now : never);
        now += done;
        if (done < left) waiting.emplace(tail, left - done);
        bound = std::max(bound, now + tail);
    }
    return bound;
}

/// Johnson's rule on two machines of a permutation flow shop, with the machines between them as time lags.
Time two_machine_bound(const FlowShop& shop, const Heads& heads, int first, int second) {
    struct Job {
        Time first;
        Time lag;
        Time second;
        std::pair<bool, Time> rank() const {
            return first < second ? std::pair{false, first + lag} : std::pair{true, -second - lag};
        }
    };
    std::vector<Job> jobs;
    Time first_free = never;
    Time second_free = never;
    Time tail = never;
    for (int job = 0; job < shop.job_count(); ++job) {
        const Task a = heads.task(job, first);
        const Task b = heads.task(job, second);
        jobs.push_back({a.length, b.head - a.head - a.length, b.length});
        first_free = std::min(first_free, a.head);
        second_free = std::min(second_free, b.head);
        tail = std::min(tail, b.tail);
    }
    std::ranges::sort(jobs, {}, &Job::rank);
    for (const Job& job : jobs) {
        first_free += job.first;
        second_free = std::max(second_free, first_free + job.lag) + job.second;
    }
    return second_free + tail;
}

Time machine_bound(const FlowShop& shop, const Heads& heads, int machine) {
    const std::vector<int>& visits = shop.visits(machine);
    std::vector<Task> operations;
    std::vector<Task> jobs;
    for (int job = 0; job < shop.job_count(); ++job) {
        Time length = 0;
        for (const int step : visits) length += operations.emplace_back(heads.task(job, step)).length;
        jobs.push_back({heads.task(job, visits.front()).head, length, operations.back().tail});
    }
    if (shop.servers(machine) > 1) return server_bound(jobs, shop.servers(machine));
    const Time distinct = visits.size() == 1 && jobs.size() > 1 ? distinct_ends_bound(jobs) : 0;
    return std::max(distinct, preemptive_bound(std::move(operations)));
}

/// For one line. It takes no account of releases, set-ups and no-wait.
Time classic_bound(const FlowShop& shop) {
    const Heads heads{shop};
    Time bound = 0;
    for (int job = 0; job < shop.job_count(); ++job) bound = std::max(bound, shop.work(job));
    for (int machine = 0; machine < shop.machine_count(); ++machine)
        bound = std::max(bound, machine_bound(shop, heads, machine));
    constexpr std::size_t affordable = 500'000;
    if (!shop.is_serial() || shop.times().size() * shop.steps() > affordable) return bound;
    for (int second = 1; second < shop.steps(); ++second) {
        for (int first = 0; first < second; ++first)
            bound = std::max(bound, two_machine_bound(shop, heads, first, second));
    }
    return bound;
}

/// Under the shop's objective. All visits of a job to a machine are one task.
Time dated_bound(const FlowShop& shop) {
    const Heads heads{shop};
    const JobDates& dates = shop.shop().dates;
    std::vector<Time> earliest;
    for (int job = 0; job < shop.job_count(); ++job) earliest.push_back(dates.release(job) + shop.work(job));
    sequencing::CostBound bound{shop.shop(), std::move(earliest)};
    for (int machine = 0; machine < shop.machine_count(); ++machine) {
        const std::vector<int>& visits = shop.visits(machine);
        std::vector<sequencing::CostBound::Task> tasks;
        for (int job = 0; job < shop.job_count(); ++job) {
            Time length = 0;
            for (const int step : visits) length += shop.time(job, step);
            tasks.push_back({job, dates.release(job) + heads.task(job, visits.front()).head, length,
                             heads.task(job, visits.back()).tail});
        }
        bound.add_machine(std::move(tasks), shop.servers(machine));
    }
    return bound.value();
}

Time variant_bound(const sequencing::LineShop& lines, const Shop& shop) {
    return std::max(shop.objective.is_makespan() ? makespan_bound(lines) : 0, cost_bound(lines, shop));
}

}  // namespace

Cost FlowShop::compute_lower_bound() const {
    const Time classic = shop().objective.is_makespan() && lines_ == 1 ? classic_bound(*this) : 0;
    if (is_classic()) return Cost{classic};
    if (!is_variant()) return Cost{std::max(classic, dated_bound(*this))};
    Time bound = std::max(classic, variant_bound(*line_shop_, shop()));
    if (Cities::suit(*this)) bound = std::max(bound, Cities{*this}.relaxation().bound());
    if (no_wait_) bound = std::max(bound, variant_bound(*searched_lines_, shop()));
    return Cost{bound};
}

}  // namespace shoplab::flowshop
