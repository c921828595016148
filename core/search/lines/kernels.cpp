#include "search/lines/kernels.hpp"

#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/lines/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::sequencing::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Query = Kernels::Query;

/// Lanes that are not wanted may wrap around, and are never read.
template <class Lane, Transfer transfer>
class Kernel {
public:
    using Tag = hn::CappedTag<Lane, lane_block>;
    using Vector = hn::Vec<Tag>;

    explicit Kernel(const Query& query)
        : query_{query}, tables_{query.tables}, shop_{tables_.shop()}, machines_{shop_.machines()} {}

    Hit* run() {
        if (query_.task == Query::Task::best_moves && transfer == Transfer::buffered && tables_.moves_by_position()) {
            moves_by_position();
        } else if (query_.task == Query::Task::best_moves) {
            each_vector<Query::Task::best_moves>(query_.block, query_.block + 1);
        } else if (query_.task == Query::Task::fillings) {
            each_vector<Query::Task::fillings>(0, tables_.blocks());
        } else {
            // Counting from when the first machine is free keeps the numbers small in a line of any length.
            for (int machine = 0; machine < machines_; ++machine) {
                front_[machine] = static_cast<Lane>(query_.gap.heads[machine] - query_.gap.heads[0]);
                front_sum_ += front_[machine];
            }
            front_[machines_] = 0;
            each_vector<Query::Task::appendings>(0, tables_.blocks());
        }
        return hits_;
    }

private:
    static int lanes() { return static_cast<int>(hn::Lanes(Tag{})); }
    static HWY_INLINE Vector all(Time time) { return hn::Set(Tag{}, static_cast<Lane>(time)); }
    static HWY_INLINE Vector load(const Lane* rows, std::ptrdiff_t machine) {
        return hn::Load(Tag{}, rows + (machine * lane_block));
    }
    /// The recurrence: when a job leaves a machine, given when it left the one before.
    static HWY_INLINE Vector depart(Vector arrival, Vector time, Vector free, Vector busy, Vector next_free) {
        if constexpr (transfer == Transfer::buffered) return hn::Max(hn::Add(arrival, time), hn::Add(free, busy));
        return hn::Max(hn::Add(arrival, time), hn::Max(hn::Add(free, busy), next_free));
    }
    /// The longest path from a departure through the job that follows, whose processing takes `time`.
    static HWY_INLINE Vector onward(Vector busy, Vector time, Vector tail, Vector earlier_tail) {
        if constexpr (transfer == Transfer::buffered) return hn::Add(busy, tail);
        if constexpr (transfer == Transfer::after_setup) earlier_tail = hn::Add(earlier_tail, hn::Sub(busy, time));
        return hn::Max(hn::Add(busy, tail), earlier_tail);
    }
    /// When the machine after `machine`, which is free at `next_free`, takes a job. `setup` gives the job's set-ups.
    template <class Setup>
    HWY_INLINE Vector admit(std::ptrdiff_t machine, Vector next_free, const Setup& setup) const {
        if (transfer != Transfer::after_setup || machine + 1 == machines_) return next_free;
        return hn::Add(next_free, setup(machine + 1));
    }
    struct LaneSetups {
        const Lane* busy;
        const Lane* times;
        HWY_INLINE Vector operator()(std::ptrdiff_t machine) const {
            return hn::Sub(load(busy, machine), load(times, machine));
        }
    };
    /// Of one job, which in the lanes of `bridges` follows another job than in the rest.
    struct BridgedSetups {
        const hn::Mask<Tag>& bridges;
        const Time* bridge;
        const Time* busy;
        const Time* times;
        HWY_INLINE Vector operator()(std::ptrdiff_t machine) const {
            return hn::IfThenElse(bridges, all(bridge[machine] - times[machine]), all(busy[machine] - times[machine]));
        }
    };

    template <Query::Task task>
    HWY_INLINE void each_vector(int first_block, int end_block) {
        const Tag tag;
        const Vector limit = all(std::min<std::uint64_t>(std::max<Time>(query_.limit, 0), hwy::LimitsMax<Lane>()));
        const JobWord in_vector = ~JobWord{0} >> (lane_block - lanes());
        for (int block = first_block; block < end_block; ++block) {
            for (int first = 0; first < lane_block; first += lanes()) {
                const JobWord wanted = (query_.wanted[block] >> first) & in_vector;
                if (wanted == 0) continue;
                const Vector value = task == Query::Task::fillings     ? fillings(block, first)
                                     : task == Query::Task::appendings ? appendings(block, first)
                                                                       : best_moves(block, first);
                std::uint8_t bytes[8] = {};
                hn::StoreMaskBits(tag, hn::Lt(value, limit), bytes);
                JobWord passed = 0;
                std::memcpy(&passed, bytes, sizeof passed);
                HWY_ALIGN Lane values[lane_block];
                hn::Store(value, tag, values);
                for (passed &= wanted; passed != 0; passed &= passed - 1) {
                    const int lane = std::countr_zero(passed);
                    *hits_++ = {(block * lane_block) + first + lane, static_cast<int>(positions_[lane]),
                                static_cast<Time>(values[lane])};
                }
            }
        }
    }

    HWY_INLINE Vector fillings(int block, int first) {
        const Gap& gap = query_.gap;
        const Lane* times = tables_.times<Lane>(block) + first;
        const Lane* own = tables_.busy_after<Lane>(gap.previous, block) + first;
        const Lane* next = tables_.busy_before<Lane>(block, gap.next) + first;
        const Time* next_times = shop_.times(gap.next);
        Vector leave = all(0);
        Vector makespan = leave;
        Vector earlier_tail = leave;
        Vector free = all(gap.heads[0]);
        for (std::ptrdiff_t machine = 0; machine < machines_; ++machine) {
            const Vector next_free = all(gap.heads[machine + 1]);
            const Vector tail = all(gap.tails[machine + 1]);
            leave = depart(leave, load(times, machine), free, load(own, machine),
                           admit(machine, next_free, LaneSetups{own, times}));
            makespan = hn::Max(
                makespan, hn::Add(leave, onward(load(next, machine), all(next_times[machine]), tail, earlier_tail)));
            free = next_free;
            earlier_tail = tail;
        }
        return makespan;
    }

    HWY_INLINE Vector appendings(int block, int first) {
        const Lane* times = tables_.times<Lane>(block) + first;
        const Lane* own = tables_.busy_after<Lane>(query_.gap.previous, block) + first;
        Vector sum = hn::Sub(load(static_cast<const Lane*>(query_.surcharges) + first, block), all(front_sum_));
        Vector leave = all(0);
        Vector free = leave;
#pragma GCC unroll 2
        for (std::ptrdiff_t machine = 0; machine < machines_; ++machine) {
            const Vector next_free = hn::Set(Tag{}, front_[machine + 1]);
            leave = depart(leave, load(times, machine), free, load(own, machine),
                           admit(machine, next_free, LaneSetups{own, times}));
            sum = hn::Add(sum, leave);
            free = next_free;
        }
        return sum;
    }

    int job_at(std::ptrdiff_t position) const {
        return position >= 0 && position < std::ssize(query_.line) ? query_.line[position] : shop_.no_job();
    }

    /// Whether the job is that of a lane. At most positions none is near, and all lanes then step alike.
    HWY_INLINE bool has_lane(int first_job, int job) const { return job >= first_job && job < first_job + lanes(); }

    /// A lane sees the line without its own job: it skips that job's row, and bridges the set-up across it.
    template <bool is_near>
    HWY_INLINE void compute_tails(Vector jobs, std::ptrdiff_t position, Lane* own, const Lane* next) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const int job = job_at(position);
        const auto skips = hn::Eq(jobs, all(job));
        const auto bridges = hn::Eq(jobs, all(job_at(position + 1)));
        const Time* times = shop_.times(job);
        const Time* busy = shop_.busy(job, job_at(position + 1));
        const Time* bridge = shop_.busy(job, job_at(position + 2));
        const Time* next_times = shop_.times(job_at(position + 1));
        const Time* bridge_times = shop_.times(job_at(position + 2));
        Vector down = all(0);
        hn::Store(down, tag, own);
        Vector next_tail = hn::Load(tag, next + (machines * lanes()));
#pragma GCC unroll 2
        for (std::ptrdiff_t machine = machines - 1; machine >= 0; --machine) {
            const Vector earlier = hn::Load(tag, next + (machine * lanes()));
            Vector step = all(busy[machine]);
            Vector time = all(next_times[machine]);
            if constexpr (is_near) {
                step = hn::IfThenElse(bridges, all(bridge[machine]), step);
                time = hn::IfThenElse(bridges, all(bridge_times[machine]), time);
            }
            const Vector tail = hn::Max(down, onward(step, time, next_tail, earlier));
            hn::Store(is_near ? hn::IfThenElse(skips, next_tail, tail) : tail, tag, own + ((machine + 1) * lanes()));
            down = hn::Add(tail, all(times[machine]));
            next_tail = earlier;
        }
    }

    /// The makespans with each lane's job at the position. The heads then move on past it.
    template <bool is_near>
    HWY_INLINE Vector try_position(Vector jobs, int block, int first, std::ptrdiff_t position, Lane* heads,
                                   const Lane* tails) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const int previous = job_at(position - 1);
        const int job = job_at(position);
        const auto skips = hn::Eq(jobs, all(job));
        const auto bridges = hn::Eq(jobs, all(previous));
        const Time* times = shop_.times(job);
        const Time* busy = shop_.busy(previous, job);
        const Time* bridge = is_near ? shop_.busy(job_at(position - 2), job) : busy;
        const Lane* own_times = tables_.times<Lane>(block) + first;
        const Lane* own = tables_.busy_after<Lane>(previous, block) + first;
        const Lane* next = tables_.busy_before<Lane>(block, job) + first;
        Vector moved = all(0);
        Vector head = moved;
        Vector makespan = moved;
        Vector earlier_tail = moved;
        Vector free = hn::Load(tag, heads);
#pragma GCC unroll 2
        for (std::ptrdiff_t machine = 0; machine < machines; ++machine) {
            const Vector next_free = hn::Load(tag, heads + ((machine + 1) * lanes()));
            const Vector tail = hn::Load(tag, tails + ((machine + 1) * lanes()));
            moved = depart(moved, load(own_times, machine), free, load(own, machine),
                           admit(machine, next_free, LaneSetups{own, own_times}));
            makespan =
                hn::Max(makespan, hn::Add(moved, onward(load(next, machine), all(times[machine]), tail, earlier_tail)));
            const Vector step =
                is_near ? hn::IfThenElse(bridges, all(bridge[machine]), all(busy[machine])) : all(busy[machine]);
            head = depart(head, all(times[machine]), free, step,
                          admit(machine, next_free, BridgedSetups{bridges, bridge, busy, times}));
            hn::Store(is_near ? hn::IfThenElse(skips, free, head) : head, tag, heads + (machine * lanes()));
            free = next_free;
            earlier_tail = tail;
        }
        return is_near ? hn::IfThenElse(hn::Or(skips, bridges), hn::Set(tag, hwy::LimitsMax<Lane>()), makespan)
                       : makespan;
    }

    HWY_INLINE Vector best_moves(int block, int first) {
        const Tag tag;
        const std::ptrdiff_t size = std::ssize(query_.line);
        const std::ptrdiff_t row = (machines_ + 1) * lanes();
        const int first_job = (block * lane_block) + first;
        const Vector jobs = hn::Iota(tag, static_cast<Lane>(first_job));
        Lane* heads = query_.scratch->reserve<Lane>((size + 2) * row);
        Lane* tails = heads + row;
        std::fill_n(heads, row, 0);
        std::fill_n(tails + (size * row), row, 0);
        for (std::ptrdiff_t position = size - 1; position >= 0; --position) {
            Lane* own = tails + (position * row);
            has_lane(first_job, job_at(position)) || has_lane(first_job, job_at(position + 1))
                ? compute_tails<true>(jobs, position, own, own + row)
                : compute_tails<false>(jobs, position, own, own + row);
        }

        Vector best = hn::Set(tag, hwy::LimitsMax<Lane>());
        Vector best_position = all(0);
        for (std::ptrdiff_t position = 0; position <= size; ++position, tails += row) {
            const Vector makespan = has_lane(first_job, job_at(position)) || has_lane(first_job, job_at(position - 1))
                                        ? try_position<true>(jobs, block, first, position, heads, tails)
                                        : try_position<false>(jobs, block, first, position, heads, tails);
            const auto better = hn::Lt(makespan, best);
            best = hn::IfThenElse(better, makespan, best);
            best_position = hn::IfThenElse(better, all(position), best_position);
        }
        hn::StoreU(best_position, tag, positions_);
        return best;
    }

    /// As best_moves(), with a lane for each position of the block. A tail here begins with its own job's time.
    void moves_by_position() {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const std::ptrdiff_t row = machines * lanes();
        const std::ptrdiff_t size = std::ssize(query_.line);
        Lane* own = query_.scratch->reserve<Lane>((size + 3) * row);
        Lane* heads = own + row;
        Lane* tails = heads + row;
        const std::ptrdiff_t end = std::min<std::ptrdiff_t>((query_.block + 1) * lane_block, size);
        for (std::ptrdiff_t first = query_.block * lane_block; first < end; first += lanes()) {
            const std::ptrdiff_t used = std::min<std::ptrdiff_t>(lanes(), end - first);
            std::fill_n(own, 2 * row, 0);
            std::fill_n(tails + (size * row), row, 0);
            for (std::ptrdiff_t lane = 0; lane < used; ++lane) {
                const Time* times = shop_.times(query_.line[first + lane]);
#pragma GCC unroll 4
                for (std::ptrdiff_t machine = 0; machine < machines; ++machine)
                    own[(machine * lanes()) + lane] = static_cast<Lane>(times[machine]);
            }
            const Vector from = hn::Iota(tag, static_cast<Lane>(first));
            for (std::ptrdiff_t position = size - 1; position >= 0; --position) {
                const auto skips = hn::Eq(from, all(position));
                const Time* times = shop_.times(query_.line[position]);
                Lane* tail_row = tails + (position * row);
                Vector tail = all(0);
#pragma GCC unroll 2
                for (std::ptrdiff_t machine = machines - 1; machine >= 0; --machine) {
                    const Vector later = hn::Load(tag, tail_row + row + (machine * lanes()));
                    tail = hn::Add(hn::Max(tail, later), all(times[machine]));
                    hn::Store(hn::IfThenElse(skips, later, tail), tag, tail_row + (machine * lanes()));
                }
            }
            HWY_ALIGN Lane values[lane_block];
            hn::Store(scan_positions(from, own, heads, tails), tag, values);
            for (std::ptrdiff_t lane = 0; lane < used; ++lane) {
                const auto value = static_cast<Time>(values[lane]);
                if (value < query_.limit)
                    *hits_++ = {query_.line[first + lane], static_cast<int>(positions_[lane]), value};
            }
        }
    }

    HWY_INLINE Vector scan_positions(Vector from, const Lane* own, Lane* heads, const Lane* tails) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        Vector best = hn::Set(tag, hwy::LimitsMax<Lane>());
        Vector best_position = all(0);
        for (std::ptrdiff_t position = 0; position <= std::ssize(query_.line);
             ++position, tails += machines * lanes()) {
            const auto skips = hn::Eq(from, all(position));
            const Time* times = shop_.times(job_at(position));
            Vector moved = all(0);
            Vector head = moved;
            Vector makespan = moved;
#pragma GCC unroll 2
            for (std::ptrdiff_t machine = 0; machine < machines; ++machine) {
                const std::ptrdiff_t at = machine * lanes();
                const Vector free = hn::Load(tag, heads + at);
                moved = hn::Add(hn::Max(moved, free), hn::Load(tag, own + at));
                makespan = hn::Max(makespan, hn::Add(moved, hn::Load(tag, tails + at)));
                head = hn::Add(hn::Max(head, free), all(times[machine]));
                hn::Store(hn::IfThenElse(skips, free, head), tag, heads + at);
            }
            const auto better = hn::AndNot(hn::Or(skips, hn::Eq(from, all(position - 1))), hn::Lt(makespan, best));
            best = hn::IfThenElse(better, makespan, best);
            best_position = hn::IfThenElse(better, all(position), best_position);
        }
        hn::StoreU(best_position, tag, positions_);
        return best;
    }

    const Query& query_;
    const LaneTables& tables_;
    const LineShop& shop_;
    int machines_;
    Hit* hits_ = query_.hits;
    Lane positions_[lane_block] = {};
    Lane front_[most_blocking_machines + 1];
    Lane front_sum_ = 0;
};

template <Transfer transfer>
Hit* run_for(const Query& query) {
    if (query.tables.width() == LaneWidth::narrow) return Kernel<std::uint16_t, transfer>{query}.run();
    if (query.tables.width() == LaneWidth::medium) return Kernel<std::uint32_t, transfer>{query}.run();
    return Kernel<std::uint64_t, transfer>{query}.run();
}

Hit* run_on_target(const Query& query) {
    if (query.tables.shop().transfer() == Transfer::buffered) return run_for<Transfer::buffered>(query);
    const bool waits = query.tables.shop().transfer() == Transfer::after_setup;
    return waits ? run_for<Transfer::after_setup>(query) : run_for<Transfer::after_leave>(query);
}

}  // namespace
}  // namespace shoplab::sequencing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::sequencing {
namespace {

HWY_EXPORT(run_on_target);

std::span<const Hit> answer(const Kernels::Query& query) {
    return {query.hits, HWY_DYNAMIC_DISPATCH(run_on_target)(query)};
}

template <class Lane>
const Lane* to_lanes(std::span<const Time> values, std::size_t count, LaneScratch& memory) {
    Lane* lanes = memory.reserve<Lane>(count);
    for (std::size_t at = 0; at < count; ++at) lanes[at] = at < values.size() ? static_cast<Lane>(values[at]) : 0;
    return lanes;
}

}  // namespace

Kernels::Kernels(const LaneTables& tables) : tables_{tables}, hits_(tables.shop().jobs()) {}

std::span<const Hit> Kernels::fillings(const Gap& gap, const JobWord* wanted, Time limit) {
    return answer({Query::Task::fillings, tables_, wanted, limit, hits_.data(), gap});
}

std::span<const Hit> Kernels::best_moves(const Sequence& line, int block, const JobWord* wanted, Time limit) {
    return answer({Query::Task::best_moves, tables_, wanted, limit, hits_.data(), {}, nullptr, line, block, &scratch_});
}

std::span<const Hit> Kernels::appendings(int previous, const Time* front, const JobWord* wanted, Time limit) {
    return answer({Query::Task::appendings, tables_, wanted, limit, hits_.data(), {previous, front}, surcharges_});
}

void Kernels::set_surcharges(std::span<const Time> surcharges) {
    const std::size_t count = tables_.blocks() * lane_block;
    const LaneWidth width = tables_.width();
    if (width == LaneWidth::narrow) surcharges_ = to_lanes<std::uint16_t>(surcharges, count, surcharge_memory_);
    if (width == LaneWidth::medium) surcharges_ = to_lanes<std::uint32_t>(surcharges, count, surcharge_memory_);
    if (width == LaneWidth::wide) surcharges_ = to_lanes<std::uint64_t>(surcharges, count, surcharge_memory_);
}

}  // namespace shoplab::sequencing
#endif
