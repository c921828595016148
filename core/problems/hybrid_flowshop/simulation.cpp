#include "problems/hybrid_flowshop/simulation.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <queue>
#include <set>

namespace shoplab::hybrid_flowshop {
namespace {

/// A job in a machine's queue. The least goes first, unless the set-up rule prefers another.
struct Waiting {
    int rank = 0;  ///< Minus its priority, where that counts.
    Time arrival = 0;
    int position = 0;
    int step = 0;

    auto operator<=>(const Waiting&) const = default;
};

struct Station {
    std::set<Waiting> queue;
    std::map<int, std::set<Waiting>> queue_by_family;  ///< Empty where the set-up rule does not apply.
    std::vector<Waiting> in_process;
    int still_to_come = 0;
    int family = -1;  ///< What it is set up for.
};

class Simulation {
public:
    Simulation(const Plant& plant, std::span<const int> order)
        : plant_{plant}, order_{order}, stations_(plant.machine_count()), first_operation_{0} {
        for (int job = 0; job < plant.job_count(); ++job) {
            for (const int machine : plant.route(job)) ++stations_[machine].still_to_come;
            first_operation_.push_back(first_operation_.back() + plant.step_count(job));
        }
        schedule_.resize(first_operation_.back());
    }

    Schedule run() && {
        Time entry = 0;
        for (int position = 0; position < plant_.job_count(); ++position) {
            const Time release = plant_.shop().dates.release(order_[position]);
            const bool in_order = plant_.enters_in_order(order_[position]);
            if (in_order) entry = std::max(entry, release);
            releases_.emplace(in_order ? entry : release, position);
        }
        while (!releases_.empty() || !completions_.empty() || !to_choose_.empty()) {
            const Time release = releases_.empty() ? never : releases_.top().first;
            const Time completion = completions_.empty() ? never : completions_.top().first;
            // One choice at a time, as an operation that takes no time completes before the next machine chooses.
            if (release <= completion && (to_choose_.empty() || release == now_)) {
                now_ = release;
                arrive(releases_.top().second, 0);
                releases_.pop();
            } else if (to_choose_.empty() || completion == now_) {
                const auto [time, machine] = completions_.top();
                completions_.pop();
                now_ = time;
                complete(machine);
            } else {
                const int machine = to_choose_.top();
                to_choose_.pop();
                choose(machine);
            }
        }
        return std::move(schedule_);
    }

private:
    template <class Item>
    using LeastFirst = std::priority_queue<Item, std::vector<Item>, std::greater<>>;

    bool uses_priorities(int machine) const { return machine > 0 && plant_.dispatch() == Dispatch::priority; }
    bool prefers_family(int machine) const { return uses_priorities(machine) && plant_.batch_size(machine) == 1; }

    void arrive(int position, int step) {
        const int family = plant_.family_of(order_[position]);
        const int machine = plant_.families()[family].route[step];
        const Waiting job{uses_priorities(machine) ? -plant_.families()[family].priority : 0, now_, position, step};
        Station& station = stations_[machine];
        station.queue.insert(job);
        if (prefers_family(machine)) station.queue_by_family[family].insert(job);
        --station.still_to_come;
        if (station.in_process.empty()) to_choose_.push(machine);
    }

    void complete(int machine) {
        for (const Waiting& job : stations_[machine].in_process) {
            if (job.step + 1 < plant_.step_count(order_[job.position])) arrive(job.position, job.step + 1);
        }
        stations_[machine].in_process.clear();
        to_choose_.push(machine);
    }

    Waiting take_next(int machine) {
        Station& station = stations_[machine];
        Waiting next = *station.queue.begin();
        if (prefers_family(machine)) {
            const std::set<Waiting>& same_family = station.queue_by_family[station.family];
            if (!same_family.empty() && same_family.begin()->rank == next.rank) next = *same_family.begin();
            station.queue_by_family[plant_.family_of(order_[next.position])].erase(next);
        }
        station.queue.erase(next);
        return next;
    }

    void choose(int machine) {
        Station& station = stations_[machine];
        const auto size = static_cast<std::size_t>(plant_.batch_size(machine));
        if (!station.in_process.empty() || station.queue.empty()) return;
        if (station.queue.size() < size && station.still_to_come > 0) return;

        Time setup = 0;
        Time longest = 0;
        while (station.in_process.size() < size && !station.queue.empty()) {
            const Waiting& next = station.in_process.emplace_back(take_next(machine));
            const int job = order_[next.position];
            const Step& times = plant_.steps(job)[next.step];
            if (plant_.family_of(job) != station.family) setup = times.setup;
            station.family = plant_.family_of(job);
            longest = std::max(longest, times.processing);
        }
        const Time start = now_ + setup;
        for (const Waiting& member : station.in_process) {
            const int job = order_[member.position];
            schedule_[first_operation_[job] + member.step] = {job,   member.step,     machine, 0,
                                                              start, start + longest, setup};
        }
        completions_.emplace(start + longest, machine);
    }

    const Plant& plant_;
    std::span<const int> order_;
    std::vector<Station> stations_;
    std::vector<std::size_t> first_operation_;
    Time now_ = 0;
    LeastFirst<std::pair<Time, int>> releases_;  ///< With entry positions.
    LeastFirst<std::pair<Time, int>> completions_;
    LeastFirst<int> to_choose_;
    Schedule schedule_;
};

}  // namespace

Schedule simulate(const Plant& plant, std::span<const int> order) { return Simulation{plant, order}.run(); }

}  // namespace shoplab::hybrid_flowshop
