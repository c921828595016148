#include "problems/flowshop/beam_kernel.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/flowshop/beam_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::flowshop::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Every lane does the same IEEE operations in the same order, and sums across lanes are of integers, so the width of
/// a vector changes nothing.
template <class Real>
class Expansion {
public:
    using Tag = hn::CappedTag<Real, 16>;
    using Vector = hn::Vec<Tag>;
    using WholeTag = hn::RebindToUnsigned<Tag>;
    using Whole = hn::TFromD<WholeTag>;

    explicit Expansion(const BeamLevel<Real>& level)
        : level_{level}, machines_{level.machines}, rests_(2 * machines_), bounds_(2 * level.columns) {
        for (int lane = 0; lane < 16; ++lane) lane_bits_[lane] = Whole{1} << lane;
    }

    std::size_t expand(int parent, float threshold, std::vector<BeamChild>& children) {
        node_ = level_.nodes + (std::ptrdiff_t{4} * machines_ * parent);
        open_ = level_.open + (static_cast<std::ptrdiff_t>(parent) * (level_.columns / 32));
        const Side side = compute_bounds();
        if (side.children > 0) rank_children(parent, side.backward, threshold, children);
        return side.children;
    }

private:
    struct Side {
        bool backward;
        std::size_t children;
    };

    static int lanes() { return static_cast<int>(hn::Lanes(Tag{})); }
    std::uint32_t open_bits(int column) const { return (open_[column / 32] >> (column % 32)) & ((1U << lanes()) - 1); }

    Side compute_bounds() {
        const Tag tag;
        const WholeTag whole_tag;
        const std::ptrdiff_t machines = machines_;
        const std::ptrdiff_t columns = level_.columns;
        const Real* front = node_;
        const Real* back = node_ + machines;
        Real* rests = rests_.data();
        for (std::ptrdiff_t machine = 0; machine < machines; ++machine) {
            const Real open_work =
                level_.loads[machine] - node_[(2 * machines) + machine] - node_[(3 * machines) + machine];
            rests[machine] = open_work + back[machine];
            rests[machines + machine] = open_work + front[machine];
        }

        const Vector incumbent = hn::Set(tag, level_.incumbent);
        std::size_t forward_children = 0;
        std::size_t backward_children = 0;
        auto balance = hn::Zero(whole_tag);
        for (int column = 0; column < columns; column += lanes()) {
            const std::uint32_t bits = open_bits(column);
            Vector forward = incumbent;
            Vector backward = incumbent;
            if (bits != 0) {
                const Real* times = level_.times + column;
                Vector end = hn::Zero(tag);
                Vector tail = end;
                forward = backward = end;
                for (std::ptrdiff_t up = 0, down = machines - 1; up < machines; ++up, --down) {
                    const Vector start = hn::Max(end, hn::Set(tag, front[up]));
                    forward = hn::Max(forward, hn::Add(start, hn::Set(tag, rests[up])));
                    end = hn::Add(start, hn::LoadU(tag, times + (up * columns)));
                    const Vector after = hn::Max(tail, hn::Set(tag, back[down]));
                    backward = hn::Max(backward, hn::Add(after, hn::Set(tag, rests[machines + down])));
                    tail = hn::Add(after, hn::LoadU(tag, times + (down * columns)));
                }
                const auto open =
                    hn::RebindMask(tag, hn::TestBit(hn::Set(whole_tag, bits), hn::Load(whole_tag, lane_bits_)));
                forward = hn::IfThenElse(open, hn::Min(forward, incumbent), incumbent);
                backward = hn::IfThenElse(open, hn::Min(backward, incumbent), incumbent);
                forward_children += hn::CountTrue(tag, hn::Lt(forward, incumbent));
                backward_children += hn::CountTrue(tag, hn::Lt(backward, incumbent));
                const auto difference = hn::ConvertTo(hn::RebindToSigned<Tag>{}, hn::Sub(backward, forward));
                balance = hn::Add(balance, hn::BitCast(whole_tag, difference));
            }
            hn::StoreU(forward, tag, bounds_.data() + column);
            hn::StoreU(backward, tag, bounds_.data() + columns + column);
        }
        const auto backward_lead =
            static_cast<std::make_signed_t<Whole>>(hn::GetLane(hn::SumOfLanes(whole_tag, balance)));
        const bool backward = level_.backward.value_or(
            backward_children != forward_children ? backward_children < forward_children : backward_lead > 0);
        return {backward, backward ? backward_children : forward_children};
    }

    void rank_children(int parent, bool backward, float threshold, std::vector<BeamChild>& children) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const std::ptrdiff_t columns = level_.columns;
        const Real* ends = node_ + (backward ? machines : 0);
        const Real* works = ends + (2 * machines);
        const Real* other_ends = node_ + (backward ? 0 : machines);
        Real other_idle = 0;
        for (std::ptrdiff_t machine = 0; machine < machines; ++machine) {
            other_idle +=
                (other_ends[machine] - other_ends[(2 * machines) + machine]) / std::max<Real>(other_ends[machine], 1);
        }

        const Vector one = hn::Set(tag, 1);
        const Vector weight = hn::Set(tag, level_.idle_weight);
        const Vector limit = hn::Set(tag, threshold);
        const std::ptrdiff_t direction = backward ? -1 : 1;
        for (int column = 0; column < columns; column += lanes()) {
            const Vector bound = hn::LoadU(tag, bounds_.data() + (backward ? columns : 0) + column);
            const auto alive = hn::Lt(bound, hn::Set(tag, level_.incumbent));
            if (hn::AllFalse(tag, alive)) continue;
            Vector end = hn::Zero(tag);
            Vector idle = hn::Set(tag, other_idle);
            for (std::ptrdiff_t count = 0, machine = backward ? machines - 1 : 0; count < machines;
                 ++count, machine += direction) {
                const Vector start = hn::Max(end, hn::Set(tag, ends[machine]));
                end = hn::Add(start, hn::LoadU(tag, level_.times + (machine * columns) + column));
                idle = hn::Add(idle, hn::Div(hn::Sub(start, hn::Set(tag, works[machine])), hn::Max(end, one)));
            }
            const Vector rank = hn::Add(hn::Sub(bound, hn::Set(tag, level_.base)), hn::Mul(weight, idle));
            std::uint8_t bytes[8] = {};
            if (hn::StoreMaskBits(tag, hn::And(alive, hn::Lt(rank, limit)), bytes) == 0) continue;
            HWY_ALIGN Real ranks[16];
            hn::Store(rank, tag, ranks);
            for (unsigned bits = bytes[0] | (unsigned{bytes[1]} << 8U); bits != 0; bits &= bits - 1) {
                const int lane = std::countr_zero(bits);
                children.push_back(
                    {static_cast<float>(ranks[lane]), parent, backward ? ~(column + lane) : column + lane});
            }
        }
    }

    const BeamLevel<Real>& level_;
    std::ptrdiff_t machines_;
    std::vector<Real> rests_;   ///< By side and machine: the open work plus the other side's time.
    std::vector<Real> bounds_;  ///< By side and column.
    HWY_ALIGN Whole lane_bits_[16];
    const Real* node_ = nullptr;
    const std::uint32_t* open_ = nullptr;
};

template <class Real>
std::size_t expand_with(const BeamLevel<Real>& level, int first, int last, float threshold,
                        std::vector<BeamChild>& children) {
    Expansion<Real> expansion{level};
    std::size_t count = 0;
    for (int parent = first; parent < last; ++parent) count += expansion.expand(parent, threshold, children);
    return count;
}

std::size_t expand_floats(const BeamLevel<float>& level, int first, int last, float threshold,
                          std::vector<BeamChild>& children) {
    return expand_with(level, first, last, threshold, children);
}

std::size_t expand_doubles(const BeamLevel<double>& level, int first, int last, float threshold,
                           std::vector<BeamChild>& children) {
    return expand_with(level, first, last, threshold, children);
}

}  // namespace
}  // namespace shoplab::flowshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::flowshop {

HWY_EXPORT(expand_floats);
HWY_EXPORT(expand_doubles);

std::size_t expand_nodes(const BeamLevel<float>& level, int first, int last, float threshold,
                         std::vector<BeamChild>& children) {
    return HWY_DYNAMIC_DISPATCH(expand_floats)(level, first, last, threshold, children);
}

std::size_t expand_nodes(const BeamLevel<double>& level, int first, int last, float threshold,
                         std::vector<BeamChild>& children) {
    return HWY_DYNAMIC_DISPATCH(expand_doubles)(level, first, last, threshold, children);
}

}  // namespace shoplab::flowshop
#endif
