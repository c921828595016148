#include "problems/flowshop/loop_insertion.hpp"

#include <bit>

namespace shoplab::flowshop {
namespace {

/// Whether jobs reach `machine` from a single server alone, and so in the order in which that one takes them.
bool has_one_feeder(const FlowShop& shop, int machine) {
    const std::vector<int>& visits = shop.visits(machine);
    if (visits.front() == 0) return false;
    const int feeder = shop.route()[visits.front() - 1];
    return shop.servers(feeder) == 1 &&
           std::ranges::all_of(visits, [&](int step) { return shop.route()[step - 1] == feeder; });
}

}  // namespace

LoopInsertion::LoopInsertion(const FlowShop& shop, Run* run)
    : shop_{shop},
      run_{run},
      step_bits_{static_cast<int>(std::bit_width<unsigned>(shop.steps()))},
      time_shift_{step_bits_ + static_cast<int>(std::bit_width<unsigned>(shop.job_count()))} {
    // A demand is a time multiplied by up to 2^10 servers.
    const bool fits = shop.total_work() < Time{1} << std::min(63 - time_shift_, 50);
    if (!fits || std::ranges::min(shop.times()) == 0) {
        fallback_.emplace(shop);
        return;
    }
    plan_steps();

    const int machines = shop.machine_count();
    loads_.resize(static_cast<std::size_t>(shop.job_count()) * machines);
    tails_.resize(loads_.size());
    server_of_.resize(loads_.size());
    for (int job = 0; job < shop.job_count(); ++job) {
        Time left = shop.work(job);
        for (int step = 0; step < shop.steps(); ++step) {
            const int at = (job * machines) + shop.route()[step];
            loads_[at] += shop.time(job, step);
            tails_[at] = left -= shop.time(job, step);
        }
    }
    capacities_.resize(machines);
    lead_tails_.resize((shop.job_count() + std::size_t{1}) * lead_);
    times_at_.resize(shop.job_count());
    shared_.clocks.resize(demands_at_ + machines);
    shared_.queues.resize(storage_.size());
    trial_ = shared_;
}

void LoopInsertion::plan_steps() {
    const std::vector<int>& route = shop_.route();
    while (lead_ < shop_.steps() && shop_.servers(route[lead_]) == 1 && shop_.visits(route[lead_]).size() == 1) ++lead_;

    steps_.resize(route.size());
    demands_at_ = lead_;
    std::vector<int> first_queues(shop_.machine_count(), -1);
    for (int index = lead_; index < shop_.steps(); ++index) {
        const int machine = route[index];
        const int first = shop_.visits(machine).front();
        Step& step = steps_[index];
        step = {machine, first == index ? demands_at_ : steps_[first].first_server,
                std::min(shop_.servers(machine), shop_.job_count()), first == index};
        if (step.first_visit) demands_at_ += step.servers;
        if (index + 1 == shop_.steps() || has_one_feeder(shop_, route[index + 1])) continue;
        if (first_queues[machine] < 0) {
            first_queues[machine] = static_cast<int>(storage_.size());
            storage_.resize(storage_.size() + step.servers,
                            std::vector<Key>((shop_.job_count() * shop_.visits(machine).size()) + 1));
        }
        step.first_queue = first_queues[machine];
    }
}

/// Empties the shop. A machine's demand starts as its load plus the least tail on each server, and idle time adds to
/// it.
void LoopInsertion::start(std::span<const int> sequence, int job) {
    std::ranges::fill(shared_.clocks, 0);
    shared_.makespan = 0;
    for (std::size_t queue = 0; queue < storage_.size(); ++queue) {
        storage_[queue][0] = no_arrival;
        shared_.queues[queue] = {storage_[queue].data(), storage_[queue].data()};
    }
    if (job < 0) return;
    const int machines = shop_.machine_count();
    for (const Step& step : steps_) {
        if (!step.first_visit) continue;
        Time load = loads_[(job * machines) + step.machine];
        Time tail = tails_[(job * machines) + step.machine];
        for (const int other : sequence) {
            load += loads_[(other * machines) + step.machine];
            tail = std::min(tail, tails_[(other * machines) + step.machine]);
        }
        shared_.clocks[demands_at_ + step.machine] = load + (step.servers * tail);
    }
}

void LoopInsertion::set_cutoff(Time cutoff) {
    const Time latest = std::min(cutoff - 1, shop_.total_work());
    for (const Step& step : steps_) {
        if (step.first_visit) capacities_[step.machine] = step.servers * latest;
    }
}

/// Taillard's tails on the lead, as if no job ever waited after it.
void LoopInsertion::compute_lead_tails(std::span<const int> sequence) {
    if (lead_ == 0) return;
    const int count = static_cast<int>(sequence.size());
    std::fill_n(&lead_tails_[count * lead_], lead_, 0);
    for (int position = count - 1; position >= 0; --position) {
        const int job = sequence[position];
        Time* tails = &lead_tails_[position * lead_];
        Time tail = tails_[(job * shop_.machine_count()) + shop_.route()[lead_ - 1]];
        for (int step = lead_ - 1; step >= 0; --step)
            tails[step] = tail = std::max(tail, tails[lead_ + step]) + shop_.time(job, step);
    }
}

Time LoopInsertion::lead_bound(int job, int position) const {
    if (lead_ == 0) return 0;
    Time end = 0;
    Time bound = 0;
    for (int step = 0; step < lead_; ++step) {
        end = std::max(end, shared_.clocks[step]) + shop_.time(job, step);
        bound = std::max(bound, end + lead_tails_[(position * lead_) + step]);
    }
    return std::max(bound, end + tails_[(job * shop_.machine_count()) + shop_.route()[lead_ - 1]]);
}

[[gnu::always_inline]] inline bool LoopInsertion::serve(State& state, Time time, int position, int index) {
    const Time* times = times_at_[position];
    Time* clocks = state.clocks.data();
    for (const int last = shop_.steps(); index < last;) {
        const Step& step = steps_[index];
        Time* free_at = clocks + step.first_server;
        int server = 0;
        if (step.servers > 1) {
            int& chosen = server_of_[(position * capacities_.size()) + step.machine];
            if (step.first_visit) {
                for (int other = 1; other < step.servers; ++other)
                    server = free_at[other] < free_at[server] ? other : server;
                chosen = server;
            }
            server = chosen;
        }
        const Time start = std::max(time, free_at[server]);
        Time& demand = clocks[demands_at_ + step.machine];
        demand += start - free_at[server];
        if (demand > capacities_[step.machine]) return false;
        free_at[server] = time = start + times[index++];
        if (step.first_queue >= 0) {
            Queue& queue = state.queues[step.first_queue + server];
            *queue.back = (static_cast<Key>(time) << time_shift_) | (static_cast<Key>(position) << step_bits_) | index;
            *++queue.back = no_arrival;
            return true;
        }
    }
    state.makespan = std::max(state.makespan, time);
    return true;
}

[[gnu::always_inline]] inline bool LoopInsertion::drain(State& state, Key until) {
    while (true) {
        Key key = until;
        Queue* earliest = nullptr;
        for (Queue& queue : state.queues) {
            const Key front = *queue.front;
            earliest = front < key ? &queue : earliest;
            key = std::min(key, front);
        }
        if (earliest == nullptr) return true;
        ++earliest->front;
        const Key low = key & ((Key{1} << time_shift_) - 1);
        const auto step = static_cast<int>(low & ((Key{1} << step_bits_) - 1));
        if (!serve(state, static_cast<Time>(key >> time_shift_), static_cast<int>(low >> step_bits_), step))
            return false;
    }
}

/// Takes a job through the lead, and the shop up to its arrival behind it. No later job can change any of that.
bool LoopInsertion::admit(State& state, int position, int job) {
    const Time* times = times_at_[position] = shop_.times_of(job);
    Time* clocks = state.clocks.data();
    Time end = 0;
    for (int step = 0; step < lead_; ++step) clocks[step] = end = std::max(end, clocks[step]) + times[step];
    const Key arrival = (static_cast<Key>(end) << time_shift_) | (static_cast<Key>(position) << step_bits_);
    return drain(state, arrival) && serve(state, end, position, lead_);
}

Time LoopInsertion::finish_trial(std::span<const int> sequence, int job, int position) {
    std::ranges::copy(shared_.clocks, trial_.clocks.begin());
    std::ranges::copy(shared_.queues, trial_.queues.begin());
    trial_.makespan = shared_.makespan;
    bool alive = admit(trial_, position, job);
    for (int next = position; alive && next < std::ssize(sequence); ++next)
        alive = admit(trial_, next + 1, sequence[next]);
    alive = alive && drain(trial_, no_arrival);
    for (const Queue& queue : shared_.queues) *queue.back = no_arrival;
    return alive ? trial_.makespan : never;
}

Placement LoopInsertion::best_position(std::span<const int> sequence, int job, Time cutoff) {
    const int count = static_cast<int>(sequence.size());
    const bool slow = run_ != nullptr && count >= (fallback_ ? 30 : 150);
    Placement best{-1, cutoff};
    if (fallback_) {
        scratch_.assign(1, job);
        scratch_.insert(scratch_.end(), sequence.begin(), sequence.end());
        for (int position = 0; position <= count; ++position) {
            if (position > 0) std::swap(scratch_[position - 1], scratch_[position]);
            if (const Time makespan = fallback_->makespan(scratch_); makespan < best.makespan)
                best = {position, makespan};
            if (slow && run_->out_of_time()) break;
        }
        return best;
    }

    start(sequence, job);
    set_cutoff(cutoff);
    compute_lead_tails(sequence);
    for (int position = 0; position <= count; ++position) {
        if (lead_bound(job, position) < best.makespan) {
            if (const Time makespan = finish_trial(sequence, job, position); makespan < best.makespan) {
                best = {position, makespan};
                set_cutoff(makespan);
            }
            if (slow && run_->out_of_time()) break;
        }
        if (position < count && !admit(shared_, position, sequence[position])) break;
    }
    return best;
}

Time LoopInsertion::makespan(std::span<const int> sequence) {
    if (fallback_) return fallback_->makespan(sequence);
    start(sequence, -1);
    set_cutoff(never);
    for (int position = 0; position < std::ssize(sequence); ++position) admit(shared_, position, sequence[position]);
    drain(shared_, no_arrival);
    return shared_.makespan;
}

}  // namespace shoplab::flowshop
