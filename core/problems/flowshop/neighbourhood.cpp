#include "problems/flowshop/neighbourhood.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/flowshop/neighbourhood.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::flowshop::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Query = Neighbourhood::Query;

template <class Lane>
class Kernel {
public:
    using Tag = hn::CappedTag<Lane, lane_block>;
    using Vector = hn::Vec<Tag>;
    using Word = std::conditional_t<sizeof(Lane) == 8, Time, std::uint32_t>;

    explicit Kernel(const Query& query) : query_{query}, machines_{query.shop.steps()}, row_{machines_ * lanes()} {
        own_ = query.scratch.reserve<Lane>((query.shop.job_count() + 2) * row_);
        heads_ = own_ + row_;
        tails_ = heads_ + row_;
    }

    void run() {
        const Tag tag;
        for (std::size_t first = 0; first < query_.from.size(); first += lanes()) {
            const std::size_t used = std::min<std::size_t>(lanes(), query_.from.size() - first);
            HWY_ALIGN Lane from[lane_block] = {};
            if (std::cmp_less(used, lanes())) std::fill_n(own_, row_, 0);
            for (std::size_t lane = 0; lane < used; ++lane) {
                from[lane] = static_cast<Lane>(query_.from[first + lane]);
                const Word* times = times_at(query_.from[first + lane]);
                Lane* own = own_ + lane;
#pragma GCC unroll 4
                for (std::ptrdiff_t machine = 0; machine < machines_; ++machine)
                    own[machine * lanes()] = static_cast<Lane>(times[machine]);
            }
            compute_tails(hn::Load(tag, from));
            scan_positions(hn::Load(tag, from), query_.moves.subspan(first, used));
        }
    }

private:
    static std::ptrdiff_t lanes() { return static_cast<std::ptrdiff_t>(hn::Lanes(Tag{})); }

    static HWY_INLINE Vector broadcast(Word word) {
        if constexpr (sizeof(Lane) == 2 && HWY_TARGET != HWY_SCALAR) {
            return hn::BitCast(Tag{}, hn::Set(hn::Repartition<std::uint32_t, Tag>{}, word));
        } else {
            return hn::Set(Tag{}, static_cast<Lane>(word));
        }
    }

    const Word* times_at(int position) const {
        if constexpr (sizeof(Lane) == 8) {
            return query_.shop.times_of(query_.sequence[position]);
        } else {
            return query_.words + (query_.sequence[position] * machines_);
        }
    }

    /// Two positions at a time: their chains of dependent instructions overlap, and they share a broadcast.
    void compute_tails(Vector from) {
        const Tag tag;
        const std::ptrdiff_t row = row_;
        int position = static_cast<int>(query_.sequence.size()) - 1;
        std::fill_n(tails_ + (position * row), row, 0);
        for (; position > 0; position -= 2) {
            // With an odd count, the last turn also writes the row before the first. That is the heads, which are set
            // later.
            const auto late_stays = hn::Lt(hn::Set(tag, static_cast<Lane>(position - 1)), from);
            const auto early_stays = hn::Lt(hn::Set(tag, static_cast<Lane>(position - 2)), from);
            const Word* after = times_at(position);
            const Word* middle = times_at(position - 1);
            const Word* before = times_at(std::max(position - 2, 0));
            Lane* tails = tails_ + ((position + 1) * row);
            Vector late = hn::Zero(tag);
            Vector early = late;
            for (std::ptrdiff_t machine = machines_ - 1; machine >= 0; --machine) {
                tails -= lanes();
                const Vector time = broadcast(middle[machine]);
                late = hn::Add(hn::Max(late, hn::Load(tag, tails)),
                               hn::IfThenElse(late_stays, time, broadcast(after[machine])));
                early = hn::Add(hn::Max(early, late), hn::IfThenElse(early_stays, broadcast(before[machine]), time));
                hn::Store(late, tag, tails - row);
                hn::Store(early, tag, tails - (2 * row));
            }
        }
    }

    void scan_positions(Vector from, std::span<Placement> moves) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const int last = static_cast<int>(query_.sequence.size()) - 1;
        const Lane* HWY_RESTRICT own = own_;
        Lane* HWY_RESTRICT heads = heads_;
        std::fill_n(heads, row_, 0);
        const Vector worst = hn::Set(tag, hwy::LimitsMax<Lane>());
        const Vector idle_counts = query_.by_idle ? worst : hn::Zero(tag);
        const Vector less_work = hn::Set(tag, static_cast<Lane>(-query_.work));
        Vector best = worst;
        Vector best_idle = worst;
        Vector best_position = hn::Zero(tag);
        for (int position = 0; position <= last; ++position) {
            const Vector here = hn::Set(tag, static_cast<Lane>(position));
            const auto stays = hn::Lt(here, from);
            const Word* times = times_at(position);
            const Word* after = times_at(std::min(position + 1, last));
            const Lane* HWY_RESTRICT tails = tails_ + (position * row_);
            Vector head = hn::Zero(tag);
            Vector end = head;
            Vector makespan = head;
            Vector idle = less_work;
#pragma GCC unroll 2
            for (std::ptrdiff_t machine = 0; machine < machines; ++machine) {
                const std::ptrdiff_t at = machine * lanes();
                const Vector free = hn::Load(tag, heads + at);
                end = hn::Add(hn::Max(end, free), hn::Load(tag, own + at));
                const Vector path = hn::Add(end, hn::Load(tag, tails + at));
                makespan = hn::Max(makespan, path);
                idle = hn::Add(idle, path);
                head = hn::Add(hn::Max(head, free),
                               hn::IfThenElse(stays, broadcast(times[machine]), broadcast(after[machine])));
                hn::Store(head, tag, heads + at);
            }
            idle = hn::And(idle, idle_counts);
            const auto wins = hn::Or(hn::Lt(makespan, best), hn::And(hn::Eq(makespan, best), hn::Lt(idle, best_idle)));
            const auto better = hn::AndNot(hn::Eq(here, from), wins);
            best = hn::IfThenElse(better, makespan, best);
            best_idle = hn::IfThenElse(better, idle, best_idle);
            best_position = hn::IfThenElse(better, here, best_position);
        }
        HWY_ALIGN Lane makespans[lane_block];
        HWY_ALIGN Lane positions[lane_block];
        hn::Store(best, tag, makespans);
        hn::Store(best_position, tag, positions);
        for (std::size_t lane = 0; lane < moves.size(); ++lane) {
            moves[lane] = {static_cast<int>(positions[lane]), static_cast<Time>(makespans[lane])};
        }
    }

    const Query& query_;
    std::ptrdiff_t machines_;
    std::ptrdiff_t row_;  ///< The lanes of one vector for each machine.
    Lane* own_;           ///< The times of the removed jobs.
    Lane* heads_;
    Lane* tails_;
};

void moves_on_target(const Query& query) {
    if (query.width == LaneWidth::narrow) return Kernel<std::uint16_t>{query}.run();
    if (query.width == LaneWidth::medium) return Kernel<std::uint32_t>{query}.run();
    Kernel<std::uint64_t>{query}.run();
}

}  // namespace
}  // namespace shoplab::flowshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::flowshop {

HWY_EXPORT(moves_on_target);

Neighbourhood::Neighbourhood(const FlowShop& shop, TieBreak tie_break) : shop_{shop}, tie_break_{tie_break} {}

void Neighbourhood::best_moves(const Scored& current, std::span<const int> from, std::span<Placement> moves) {
    // The greatest number of a lane stands for "no move yet".
    Time most = std::max<Time>(shop_.longest_makespan(), shop_.job_count()) + 1;
    Time work = 0;
    const bool by_idle = tie_break_ == TieBreak::idle;
    if (by_idle) {
        // Idle times are summed modulo the lane's range, which is exact for every move that is no worse than `current`.
        for (const int job : current.sequence) work += shop_.work(job);
        if (most <= UINT32_MAX) most = std::max(most, (shop_.steps() * current.makespan) - work + 1);
    }
    const LaneWidth width = lane_width_for(most);
    std::vector<std::uint32_t>& words = width == LaneWidth::narrow ? narrow_words_ : medium_words_;
    if (width != LaneWidth::wide && words.empty()) {
        const std::uint32_t copies = width == LaneWidth::narrow ? 0x10001 : 1;
        for (const Time time : shop_.times()) words.push_back(static_cast<std::uint32_t>(time) * copies);
    }
    HWY_DYNAMIC_DISPATCH(moves_on_target)(
        {shop_, words.data(), current.sequence, from, moves, scratch_, width, by_idle, work});
}

}  // namespace shoplab::flowshop
#endif
