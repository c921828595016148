#include "problems/hybrid_flowshop/evaluator.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <tuple>

namespace shoplab::hybrid_flowshop {
namespace {

/// Later than any schedule ends, with room for a rank in the same word.
constexpr int time_bits = 55;
constexpr Time not_coming = Time{1} << (time_bits - 1);
static_assert(not_coming > most_work);

/// What a choice goes by, then the entry position, then the line. One comparison without branches decides.
using Key = __uint128_t;

Key key_of(Time criterion, int position, int line) {
    return (static_cast<Key>(criterion) << 64U) | (static_cast<std::uint64_t>(position) << 32U) |
           static_cast<std::uint64_t>(line);
}

int line_of(Key key) { return static_cast<int>(static_cast<std::uint32_t>(key)); }

}  // namespace

Evaluator::Evaluator(const Plant& plant)
    : plant_{plant},
      stations_(plant.machine_count()),
      lots_(plant.job_count() + plant.family_count(), Lot{not_coming}),
      member_(plant.job_count()),
      entry_(plant.job_count()),
      releases_{plant.shop().dates.releases},
      first_step_{0} {
    for (int job = 0; job < plant.job_count(); ++job) first_step_.push_back(first_step_.back() + plant.step_count(job));
    const std::vector<Family>& families = plant.families();
    Lot* free_lot = lots_.data();
    for (int family = 0; family < plant.family_count(); ++family) {
        const std::vector<int>& members = plant.members(family);
        first_lot_.push_back(free_lot);
        free_lot += members.size() + 1;
        enters_.push_back(families[family].route.front() == 0 && plant.batch_size(0) == 1 ? 1 : 0);
        for (int member = 0; member < std::ssize(members); ++member) {
            member_[members[member]] = member;
            entry_[members[member]] = plant.steps(members[member]).front();
        }
        if (members.empty()) continue;
        for (std::size_t step = 0; step < families[family].route.size(); ++step) {
            Station& station = stations_[families[family].route[step]];
            station.lines.push_back({.family = family, .step = static_cast<int>(step)});
            for (const int job : members) station.times.push_back(plant.steps(job)[step]);
        }
    }

    for (int machine = 0; machine < plant.machine_count(); ++machine) {
        Station& station = stations_[machine];
        for (Line& line : station.lines) {
            line.times = station.times.data() + station.visits;
            station.visits += static_cast<int>(plant.members(line.family).size());
        }
        station.batch_size = plant.batch_size(machine);
        if (machine == 0 || plant.dispatch() == Dispatch::fifo) continue;
        station.prefers_family = station.batch_size == 1;
        const auto priority = [&](const Line& line) { return families[line.family].priority; };
        std::ranges::stable_sort(station.lines, std::greater{}, priority);
        for (std::size_t i = 1; i < station.lines.size(); ++i) {
            const Line& above = station.lines[i - 1];
            station.lines[i].rank = above.rank + (priority(above) != priority(station.lines[i]) ? 1 : 0);
        }
    }
    next_lot_ = first_lot_;
    batch_.resize(plant.job_count());
    arrivals_.reserve(plant.job_count());
    queue_.reserve(plant.job_count());
}

Time Evaluator::makespan(std::span<const int> order) {
    Time makespan = enter(order);
    for (Station& station : std::span{stations_}.subspan(plant_.batch_size(0) == 1 ? 1 : 0)) {
        station.visits = 0;
        for (Line& line : station.lines) {
            line.front = first_lot_[line.family];
            station.visits += static_cast<int>(next_lot_[line.family] - line.front);
            if (!releases_.empty()) sort_by_arrival(line);
        }
        if (station.visits == 0) continue;
        const Time end = station.lines.size() > few_lines ? serve_many_families(station)
                         : station.batch_size > 1         ? serve_batches(station)
                         : station.lines.size() > 1       ? serve_singly(station)
                                                          : serve_one_family(station);
        makespan = std::max(makespan, end);
    }
    return makespan;
}

Time Evaluator::completion(int job) const {
    const Lot* lot = first_lot_[plant_.family_of(job)];
    while (lot->member != member_[job]) ++lot;
    return lot->ready;
}

void Evaluator::write_completions(std::span<Time> completions) const {
    for (int family = 0; family < plant_.family_count(); ++family) {
        const std::vector<int>& members = plant_.members(family);
        for (const Lot& lot : std::span{first_lot_[family], next_lot_[family]})
            completions[members[lot.member]] = lot.ready;
    }
}

void Evaluator::set_times(std::span<const Time> times, Time factor) {
    const auto step_of = [&](int job, int step) {
        return Step{times[first_step_[job] + step], factor * plant_.steps(job)[step].setup};
    };
    for (int job = 0; job < plant_.job_count(); ++job) entry_[job] = step_of(job, 0);
    for (int job = 0; job < std::ssize(releases_); ++job) releases_[job] = factor * plant_.shop().dates.release(job);
    for (Station& station : stations_) {
        for (const Line& line : station.lines) {
            std::ptrdiff_t at = line.times - station.times.data();
            for (const int job : plant_.members(line.family)) station.times[at++] = step_of(job, line.step);
        }
    }
}

void Evaluator::sort_by_arrival(const Line& line) {
    const auto before = [](const Lot& a, const Lot& b) {
        return std::tie(a.ready, a.position) < std::tie(b.ready, b.position);
    };
    Lot* end = next_lot_[line.family];
    if (!std::is_sorted(line.front, end, before)) std::sort(line.front, end, before);
}

Time Evaluator::enter(std::span<const int> order) {
    const Time end = releases_.empty() ? line_up<false>(order) : line_up<true>(order);
    for (Lot* lot : next_lot_) *lot = {not_coming};
    return end;
}

/// Lines the jobs up by family, and runs the first machine on the way unless it is a batch machine.
template <bool has_releases>
Time Evaluator::line_up(std::span<const int> order) {
    std::ranges::copy(first_lot_, next_lot_.begin());
    Time now = 0;
    int set_up_for = -1;
    for (int position = 0; position < std::ssize(order); ++position) {
        const int job = order[position];
        const int family = plant_.family_of(job);
        Time ready = 0;
        if constexpr (has_releases) {
            ready = releases_[job];
            if (plant_.enters_in_order(job)) ready = now = std::max(now, ready);
        }
        if (enters_[family] != 0) {
            ready = now += entry_[job].processing + (entry_[job].setup * static_cast<Time>(family != set_up_for));
            set_up_for = family;
        }
        *next_lot_[family]++ = {ready, position, member_[job]};
    }
    return now;
}

Time Evaluator::serve_one_family(Station& station) {
    const Step* times = station.lines.front().times;
    Lot* lot = station.lines.front().front;
    Time now = lot->ready + times[lot->member].setup;
    for (const Lot* end = lot + station.visits; lot != end; ++lot) {
        lot->ready = now = std::max(now, lot->ready) + times[lot->member].processing;
    }
    return now;
}

Time Evaluator::serve_singly(Station& station) {
    const std::span<Line> lines = station.lines;
    const int count = static_cast<int>(lines.size());
    const bool prefers_family = station.prefers_family;
    Time now = 0;
    int set_up_for = -1;
    for (int left = station.visits; left > 0;) {
        Time first_arrival = not_coming;
        for (const Line& line : lines) first_arrival = std::min(first_arrival, line.front->ready);
        now = std::max(now, first_arrival);

        Key best = ~Key{0};
        for (int i = 0; i < count; ++i) {
            const Lot& lot = *lines[i].front;
            const Time standing = (static_cast<Time>(lot.ready > now) * 2 * few_lines) + (2 * lines[i].rank) +
                                  static_cast<Time>(prefers_family && i != set_up_for);
            best = std::min(best, key_of((standing << time_bits) | lot.ready, lot.position, i));
        }
        const int chosen = line_of(best);
        Line& line = lines[chosen];

        // The family keeps the machine while its next job is the first to come, or waits already under the set-up
        // rule, and until a job of higher priority comes.
        Time any_rival = not_coming;
        Time higher_rival = not_coming;
        for (int i = 0; i < count; ++i) {
            const Time ready = lines[i].front->ready;
            any_rival = std::min(any_rival, i != chosen ? ready : not_coming);
            higher_rival = std::min(higher_rival, lines[i].rank < line.rank ? ready : not_coming);
        }

        const Step* times = line.times;
        Lot* lot = line.front;
        now += times[lot->member].setup * static_cast<Time>(chosen != set_up_for);
        do {
            lot->ready = now = std::max(now, lot->ready) + times[lot->member].processing;
            ++lot;
        } while (lot->ready < std::max(any_rival, prefers_family ? now + 1 : 0) && now < higher_rival);
        left -= static_cast<int>(lot - line.front);
        line.front = lot;
        set_up_for = chosen;
    }
    return now;
}

/// Moves `size` jobs from the lines to batch_, and returns the longest of their times. Jobs that are there at `now` go
/// first and by rank; the others follow as they arrive.
Time Evaluator::take_batch(Station& station, int size, Time now) {
    const std::span<Line> lines = station.lines;
    const auto front_key = [&](int i) {
        const Lot& lot = *lines[i].front;
        const Time standing = lot.ready > now ? few_lines : lines[i].rank;
        return key_of((standing << time_bits) | lot.ready, lot.position, i);
    };
    Time longest = 0;
    for (int taken = 0; taken < size;) {
        Key best = ~Key{0};
        Key second = ~Key{0};
        for (int i = 0; i < std::ssize(lines); ++i) {
            const Key key = front_key(i);
            second = std::min(second, std::max(best, key));
            best = std::min(best, key);
        }
        Line& line = lines[line_of(best)];
        do {
            longest = std::max(longest, line.times[line.front->member].processing);
            batch_[taken++] = line.front++;
        } while (taken < size && front_key(line_of(best)) < second);
    }
    return longest;
}

Time Evaluator::serve_batches(Station& station) {
    const std::span<Line> lines = station.lines;
    std::array<Lot*, few_lines> fronts{};
    Time now = 0;
    for (int left = station.visits; left > 0; left -= station.batch_size) {
        const int size = std::min(left, station.batch_size);
        for (std::size_t i = 0; i < lines.size(); ++i) fronts[i] = lines[i].front;
        Time longest = take_batch(station, size, now);
        if (const Time full_at = batch_[size - 1]->ready; full_at > now) {
            now = full_at;
            // More may have arrived at that instant than fit, and then priorities decide.
            if (std::ranges::any_of(lines, [&](const Line& line) { return line.front->ready <= now; }) &&
                lines.back().rank > 0) {
                for (std::size_t i = 0; i < lines.size(); ++i) lines[i].front = fronts[i];
                longest = take_batch(station, size, now);
            }
        }
        now += longest;
        for (int i = 0; i < size; ++i) batch_[i]->ready = now;
    }
    return now;
}

Time Evaluator::serve_many_families(Station& station) {
    const std::span<Line> lines = station.lines;
    arrivals_.clear();
    for (int i = 0; i < std::ssize(lines); ++i) {
        for (const Lot* lot = lines[i].front; lot->ready != not_coming; ++lot) {
            arrivals_.push_back({lot->ready, lot->position, i});
        }
    }
    std::ranges::sort(arrivals_, [](const Arrival& a, const Arrival& b) {
        return std::tie(a.time, a.position) < std::tie(b.time, b.position);
    });

    // A heap of (rank, index of the arrival). Jobs that the set-up rule took out of turn are dropped at its top.
    queue_.clear();
    const auto first_in_queue = [&]() -> Line& {
        while (true) {
            const Arrival& top = arrivals_[static_cast<std::uint32_t>(queue_.front())];
            Line& line = lines[top.line];
            if (line.front->ready != not_coming && line.front->position == top.position) return line;
            std::ranges::pop_heap(queue_, std::greater{});
            queue_.pop_back();
        }
    };

    Time now = 0;
    Line* set_up_for = nullptr;
    for (int served = 0, arrived = 0; served < station.visits; served += station.batch_size) {
        const int size = std::min(station.visits - served, station.batch_size);
        now = std::max(now, arrivals_[served + size - 1].time);
        for (; arrived < station.visits && arrivals_[arrived].time <= now; ++arrived) {
            queue_.push_back((static_cast<std::uint64_t>(lines[arrivals_[arrived].line].rank) << 32U) + arrived);
            std::ranges::push_heap(queue_, std::greater{});
        }
        Time longest = 0;
        for (int taken = 0; taken < size; ++taken) {
            Line* line = &first_in_queue();
            if (station.prefers_family && set_up_for != nullptr && set_up_for->rank == line->rank &&
                set_up_for->front->ready <= now) {
                line = set_up_for;
            }
            const Step& times = line->times[line->front->member];
            longest = std::max(longest, times.processing + (line == set_up_for ? 0 : times.setup));
            batch_[taken] = line->front++;
            set_up_for = line;
        }
        now += longest;
        for (int i = 0; i < size; ++i) batch_[i]->ready = now;
    }
    return now;
}

}  // namespace shoplab::hybrid_flowshop
