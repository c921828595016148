#include "problems/flowshop/flow_beam.hpp"

#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/flowshop/flow_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::flowshop::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Query = FlowBeam::Query;
using Child = FlowBeam::Child;
constexpr int block = FlowBeam::block;
using Tag = hn::CappedTag<float, block / 2>;
using Vector = hn::Vec<Tag>;

/// A job in each lane, on its way through the machines. Nothing is fused or reordered, so all targets round alike.
struct Passage {
    Vector end;
    Vector idle;
    Vector want;

    HWY_INLINE Passage(const Query& query, int first)
        : end{hn::Sub(hn::LoadU(Tag{}, query.releases + first), hn::Set(Tag{}, query.origin))},
          idle{hn::Zero(Tag{})},
          want{idle} {}

    HWY_INLINE void step(const Query& query, int machine, const float* times) {
        const Tag tag;
        const Vector start = hn::Max(end, hn::Set(tag, query.front[machine]));
        const Vector next = hn::Add(start, hn::LoadU(tag, times));
        idle = hn::Add(idle, hn::Mul(start, hn::Set(tag, query.idle_prices[machine])));
        const Vector lead = hn::Min(hn::Sub(next, end), hn::Set(tag, query.margin));
        want = hn::Sub(want, hn::Mul(lead, hn::Set(tag, query.want_prices[machine])));
        end = next;
    }

    HWY_INLINE Child* emit(const Query& query, int first, Child* children) const {
        const Tag tag;
        const Vector regret = hn::LoadU(tag, query.regrets + first);
        const Vector lag = hn::Sub(hn::Sub(end, hn::Set(tag, query.mean_front)), hn::LoadU(tag, query.works + first));
        const Vector lag_price = hn::Mul(hn::LoadU(tag, query.weights + first), hn::Set(tag, query.lag_price));
        const Vector loss = hn::Add(hn::Add(regret, hn::Set(tag, query.loss)), hn::Add(idle, hn::Mul(lag, lag_price)));
        const Vector rank = hn::Add(loss, want);
        const auto passes =
            hn::And(hn::Lt(rank, hn::Set(tag, query.most_rank)), hn::Lt(regret, hn::Set(tag, query.most_regret)));
        if (hn::AllFalse(tag, passes)) return children;
        std::uint8_t bits[8] = {};
        hn::StoreMaskBits(tag, passes, bits);
        HWY_ALIGN float ranks[block];
        HWY_ALIGN float losses[block];
        hn::Store(rank, tag, ranks);
        hn::Store(loss, tag, losses);
        for (unsigned left = bits[0]; left != 0; left &= left - 1) {
            const int lane = std::countr_zero(left);
            *children++ = {ranks[lane], losses[lane], query.parent, first + lane};
        }
        return children;
    }
};

Child* rank_on_target(const Query& query, Child* children, int& blocks) {
    const Tag tag;
    const int lanes = static_cast<int>(hn::Lanes(tag));
    const Vector most_regret = hn::Set(tag, query.most_regret);
    for (int first = 0; first < query.size; first += block) {
        Vector least = most_regret;
        for (int at = 0; at < block; at += lanes) least = hn::Min(least, hn::LoadU(tag, query.regrets + first + at));
        if (hn::AllFalse(tag, hn::Lt(least, most_regret))) continue;
        ++blocks;
        // Two vectors at a time, whose chains overlap.
        for (int at = 0; at < block; at += 2 * lanes) {
            Passage low{query, first + at};
            Passage high{query, first + at + lanes};
            const float* times = query.times + (first * query.machines) + at;
            for (int machine = 0; machine < query.machines; ++machine, times += block) {
                low.step(query, machine, times);
                high.step(query, machine, times + lanes);
            }
            children = low.emit(query, first + at, children);
            children = high.emit(query, first + at + lanes, children);
        }
    }
    return children;
}

void regrets_on_target(const Query& query, const float* regrets, int job, float* after) {
    const Tag tag;
    const Vector weight = hn::Set(tag, query.weights[job]);
    const Vector work = hn::Set(tag, query.works[job]);
    for (int at = 0; at < query.size; at += static_cast<int>(hn::Lanes(tag))) {
        const Vector loss = hn::Sub(hn::Mul(weight, hn::LoadU(tag, query.works + at)),
                                    hn::Mul(work, hn::LoadU(tag, query.weights + at)));
        hn::StoreU(hn::Sub(hn::LoadU(tag, regrets + at), hn::Max(loss, hn::Zero(tag))), tag, after + at);
    }
    after[job] = INFINITY;
}

}  // namespace
}  // namespace shoplab::flowshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::flowshop {
namespace {

HWY_EXPORT(rank_on_target);
HWY_EXPORT(regrets_on_target);

}  // namespace

FlowBeam::Child* rank_children(const FlowBeam::Query& query, FlowBeam::Child* children, int& blocks) {
    return HWY_DYNAMIC_DISPATCH(rank_on_target)(query, children, blocks);
}

void pass_on_regrets(const FlowBeam::Query& query, const float* regrets, int job, float* after) {
    HWY_DYNAMIC_DISPATCH(regrets_on_target)(query, regrets, job, after);
}

}  // namespace shoplab::flowshop
#endif
