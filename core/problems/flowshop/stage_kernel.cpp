#include "problems/flowshop/stage_evaluator.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/flowshop/stage_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::flowshop::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Runs the moves of one vector through the stages. `stream_` holds the keys with which the jobs reach the next stage.
template <class Key>
class StageLanes {
public:
    using Tag = hn::CappedTag<Key, StageEvaluator::block>;
    using Vector = hn::Vec<Tag>;
    static constexpr std::ptrdiff_t lanes = hn::MaxLanes(Tag{});

    StageLanes(const StageEvaluator::Query& query, const Key* times)
        : query_{query}, plan_{query.plan}, jobs_{query.jobs}, times_{times + 1} {
        std::ptrdiff_t servers = 0;
        std::ptrdiff_t queues = 1;
        for (const Stage& stage : plan_.stages) {
            servers = std::max<std::ptrdiff_t>(servers, stage.servers);
            if (stage.is_loop()) queues = std::max(queues, queues_of(stage));
        }
        held_ = query.scratch.reserve<Key>((servers + (queues * (jobs_ + 4))) * lanes);
        heads_ = held_ + (servers * lanes);
        fronts_ = heads_ + (queues * lanes);
        backs_ = fronts_ + (queues * lanes);
        stream_ = backs_ + (queues * lanes);
    }

    void run(int first_move) {
        load_moves(first_move);
        const int settled = plan_.pipeline > 0 ? query_.taken[0] : 0;
        for (int position = settled; position < jobs_; ++position)
            put(all(Key(position) << plan_.position_shift), stream_, position);
        const std::int64_t* held = query_.held;
        for (int index = 0; index < std::ssize(plan_.stages); ++index) {
            const Stage& stage = plan_.stages[index];
            const bool piped = index < plan_.pipeline;
            if (index == plan_.pipeline) {
                for (int at = 0; at < std::ssize(query_.passed); ++at) put(all(query_.passed[at]), stream_, at);
            }
            for (int server = 0; server < stage.servers; ++server) put(all(piped ? *held++ : 0), held_, server);
            stage.is_loop() ? run_loop(stage) : run_machine(stage, piped ? query_.taken[index] : 0);
            if (!stage.leaves_sorted) sort_stream();
            for (int lane = 0; lane < lanes; ++lane) {
                Ending& ending = query_.endings[first_move + lane];
                for (int server = 0; server < stage.servers; ++server)
                    ending.server_ends += held_[(server * lanes) + lane] >> plan_.time_shift;
                ending.makespan = stream_[((jobs_ - 1) * lanes) + lane] >> plan_.time_shift;
            }
        }
    }

private:
    /// Between `low` and `high`, both left out, a position has the job that stood `shift` further on.
    struct LaneMoves {
        Vector low;
        Vector high;
        Vector shift;
        Vector low_source;
        Vector high_source;

        /// Where the job at `position` stood before the move.
        HWY_INLINE Vector source(Vector position) const {
            const auto between = hn::And(hn::Lt(low, position), hn::Lt(position, high));
            const Vector shifted = hn::Add(position, hn::IfThenElseZero(between, shift));
            return hn::IfThenElse(hn::Eq(position, low), low_source,
                                  hn::IfThenElse(hn::Eq(position, high), high_source, shifted));
        }
    };

    static HWY_INLINE Vector all(std::int64_t value) { return hn::Set(Tag{}, static_cast<Key>(value)); }
    static HWY_INLINE Vector get(const Key* rows, std::ptrdiff_t row) { return hn::Load(Tag{}, rows + (row * lanes)); }
    static HWY_INLINE void put(Vector value, Key* rows, std::ptrdiff_t row) {
        hn::Store(value, Tag{}, rows + (row * lanes));
    }
    Vector low_bits() const { return all((std::int64_t{1} << plan_.time_shift) - 1); }

    void load_moves(int first_move) {
        HWY_ALIGN Key rows[5 * lanes];
        for (int lane = 0; lane < lanes; ++lane) {
            const Move& move = query_.moves[first_move + lane];
            const auto [low, high] = std::minmax(move.from, move.to);
            const int shift = move.swap || low == high ? 0 : move.from < move.to ? 1 : -1;
            const std::array fields{low, high, shift, shift > 0 ? low + 1 : high, shift < 0 ? high - 1 : low};
            for (std::size_t row = 0; row < fields.size(); ++row) rows[(row * lanes) + lane] = fields[row];
        }
        moves_ = {get(rows, 0), get(rows, 1), get(rows, 2), get(rows, 3), get(rows, 4)};
    }

    void run_machine(const Stage& stage, int taken) {
        const Key* times = times_ + (stage.first_step * query_.row);
        const LaneMoves moves = moves_;
        if (!stage.in_entry_order) {
            return serve(stage, taken, [=, shift = plan_.position_shift](int /*at*/, Vector low_key) {
                return hn::GatherIndex(Tag{}, times, moves.source(hn::ShiftRightSame(low_key, shift)));
            });
        }
        // All lanes are at one position, so blends do the work of a gather.
        const Vector low_time = hn::GatherIndex(Tag{}, times, moves.low_source);
        const Vector high_time = hn::GatherIndex(Tag{}, times, moves.high_source);
        serve(stage, taken, [=](int at, Vector /*low_key*/) {
            const Vector position = all(at);
            const Vector shift =
                hn::IfThenElseZero(hn::And(hn::Lt(moves.low, position), hn::Lt(position, moves.high)), moves.shift);
            Vector time = hn::IfThenElse(hn::Eq(shift, all(1)), all(times[at + 1]), all(times[at]));
            time = hn::IfThenElse(hn::Eq(shift, all(-1)), all(times[at - 1]), time);
            time = hn::IfThenElse(hn::Eq(position, moves.high), high_time, time);
            return hn::IfThenElse(hn::Eq(position, moves.low), low_time, time);
        });
    }

    /// Each job takes the server that is free first, whose job leaves.
    template <class TimeOf>
    HWY_INLINE void serve(const Stage& stage, int taken, const TimeOf& time_of) {
        const int servers = stage.servers;
        const auto jobs = static_cast<int>(jobs_);
        const Vector low = low_bits();
        Key* HWY_RESTRICT stream = stream_;
        Key* HWY_RESTRICT held = held_;
        Vector first = get(held, 0);
        for (int at = taken; at < jobs; ++at) {
            const Vector arrival = get(stream, at);
            const Vector low_key = hn::And(arrival, low);
            if (at >= servers) put(first, stream, at - servers);
            first = hn::Add(hn::Max(arrival, hn::Or(hn::AndNot(low, first), low_key)), time_of(at, low_key));
            if (servers == 1) continue;
            Vector later = hn::Max(first, get(held, 1));
            first = hn::Min(first, get(held, 1));
            for (int server = 2; server < servers; ++server) {
                put(hn::Min(later, get(held, server)), held, server - 1);
                later = hn::Max(later, get(held, server));
            }
            put(later, held, servers - 1);
        }
        put(first, held, 0);
        for (int server = 0; server < servers; ++server) put(get(held, server), stream, jobs - servers + server);
    }

    /// An insertion sort, as the stream is nearly in order.
    void sort_stream() {
        for (std::ptrdiff_t next = 1; next < jobs_; ++next) {
            Vector key = get(stream_, next);
            std::ptrdiff_t at = next;
            for (; at > 0 && !hn::AllFalse(Tag{}, hn::Lt(key, get(stream_, at - 1))); --at) {
                put(hn::Max(key, get(stream_, at - 1)), stream_, at);
                key = hn::Min(key, get(stream_, at - 1));
            }
            put(key, stream_, at);
        }
    }

    /// The stream, and a queue behind each server of each step but the last.
    std::ptrdiff_t queues_of(const Stage& stage) const {
        std::ptrdiff_t queues = 1;
        for (int step = 0; step + 1 < stage.steps; ++step) queues += plan_.steps[stage.first_step + step].servers;
        return queues;
    }

    /// Serves a loop's arrivals in order of time. A server ends its jobs in that order too, so the next arrival is at
    /// the head of a queue. The last step writes over the part of the stream that has been read.
    void run_loop(const Stage& stage) {
        const std::ptrdiff_t queues = queues_of(stage);
        const Vector none = all(hwy::LimitsMax<Key>());
        for (std::ptrdiff_t row = jobs_; row < queues * (jobs_ + 1); ++row) put(none, stream_, row);
        for (std::ptrdiff_t queue = 0; queue < queues; ++queue) {
            const Vector first = hn::Iota(Tag{}, static_cast<Key>(queue * (jobs_ + 1) * lanes));
            put(get(stream_, queue * (jobs_ + 1)), heads_, queue);
            put(hn::Add(first, all(lanes)), fronts_, queue);
            put(first, backs_, queue);
        }
        for (std::ptrdiff_t events = jobs_ * stage.steps; events > 0; --events) {
            Vector key = get(heads_, 0);
            for (std::ptrdiff_t queue = 1; queue < queues; ++queue) key = hn::Min(key, get(heads_, queue));
            serve_in_loop(stage, key, take_arrival(stage, key, queues));
        }
    }

    /// Takes `key` from its queue, and returns where the times of the step that it has reached begin.
    HWY_INLINE Vector take_arrival(const Stage& stage, Vector key, std::ptrdiff_t queues) {
        Vector row = hn::Zero(Tag{});
        Vector front = row;
        std::ptrdiff_t queue = 0;
        for (int step = stage.first_step; step < stage.first_step + stage.steps; ++step) {
            for (int feeders = step == stage.first_step ? 1 : plan_.steps[step - 1].servers; feeders > 0; --feeders) {
                const auto here = hn::Eq(get(heads_, queue), key);
                row = hn::IfThenElse(here, all(step * query_.row), row);
                front = hn::IfThenElse(here, get(fronts_, queue), front);
                put(hn::Add(get(fronts_, queue), hn::IfThenElseZero(here, all(lanes))), fronts_, queue);
                ++queue;
            }
        }
        const Vector next = hn::GatherIndex(Tag{}, stream_, front);
        for (queue = 0; queue < queues; ++queue)
            put(hn::IfThenElse(hn::Eq(get(heads_, queue), key), next, get(heads_, queue)), heads_, queue);
        return row;
    }

    HWY_INLINE void serve_in_loop(const Stage& stage, Vector key, Vector row) {
        const Vector low = low_bits();
        const Vector position = hn::ShiftRightSame(hn::And(key, low), plan_.position_shift);
        const Vector time = hn::GatherIndex(Tag{}, times_, hn::Add(row, moves_.source(position)));
        Vector onward = key;
        Vector back = key;
        std::ptrdiff_t queue = 1;
        for (int index = stage.first_step; index < stage.first_step + stage.steps; ++index) {
            const StageStep& step = plan_.steps[index];
            const bool is_last = index + 1 == stage.first_step + stage.steps;
            Key* free = held_ + (step.first_server * lanes);
            const Vector chosen =
                hn::IfThenElse(hn::Eq(row, all(index * query_.row)), choose_server(step, key), all(-1));
            for (int server = 0; server < step.servers; ++server, ++queue) {
                const auto here = hn::Eq(chosen, all(server));
                const Vector end = hn::Add(hn::Max(hn::AndNot(low, key), get(free, server)), time);
                put(hn::IfThenElse(here, end, get(free, server)), free, server);
                const Vector choice = all(step.choice_bits > 0 ? std::int64_t{server} << step.choice_shift : 0);
                const Vector rest =
                    is_last ? hn::ShiftLeftSame(position, plan_.position_shift) : hn::Or(hn::And(key, low), choice);
                onward = hn::IfThenElse(here, hn::Or(end, rest), onward);
                const std::ptrdiff_t to = is_last ? 0 : queue;
                back = hn::IfThenElse(here, get(backs_, to), back);
                put(hn::Add(get(backs_, to), hn::IfThenElseZero(here, all(lanes))), backs_, to);
                if (!is_last) put(hn::IfThenElse(here, hn::Min(onward, get(heads_, to)), get(heads_, to)), heads_, to);
            }
        }
        hn::ScatterIndex(onward, Tag{}, stream_, back);
    }

    HWY_INLINE Vector choose_server(const StageStep& step, Vector key) const {
        if (!step.first_visit)
            return hn::And(hn::ShiftRightSame(key, step.choice_shift), all((1 << step.choice_bits) - 1));
        Vector chosen = hn::Zero(Tag{});
        Vector earliest = get(held_, step.first_server);
        for (int server = 1; server < step.servers; ++server) {
            const Vector free = get(held_, step.first_server + server);
            chosen = hn::IfThenElse(hn::Lt(free, earliest), all(server), chosen);
            earliest = hn::Min(earliest, free);
        }
        return chosen;
    }

    LaneMoves moves_;
    const StageEvaluator::Query& query_;
    const StagePlan& plan_;
    std::ptrdiff_t jobs_;
    const Key* times_;
    Key* held_;  ///< By server: the key of its last job, or in a loop only that key's time.
    // By queue of a loop: its first key, and the indices in stream_ of its second and of its end.
    Key* heads_;
    Key* fronts_;
    Key* backs_;
    Key* stream_;  ///< A loop's other queues follow it, each with a row more than there are jobs.
};

template <class Key>
void run_block(const StageEvaluator::Query& query, const Key* times) {
    StageLanes<Key> kernel{query, times};
    for (int first = 0; first < StageEvaluator::block; first += StageLanes<Key>::lanes) kernel.run(first);
}

void stages_on_target(const StageEvaluator::Query& query) {
    query.plan.wide ? run_block(query, query.wide_times) : run_block(query, query.narrow_times);
}

}  // namespace
}  // namespace shoplab::flowshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::flowshop {

HWY_EXPORT(stages_on_target);

void run_stages(const StageEvaluator::Query& query) { HWY_DYNAMIC_DISPATCH(stages_on_target)(query); }

}  // namespace shoplab::flowshop
#endif
