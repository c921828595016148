#include "problems/flowshop/profile_kernel.hpp"

#include <bit>

#include "search/lanes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/flowshop/profile_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::flowshop::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Sums across lanes are of integers, and floats meet the same operations in every lane.
class ProfileExpansion {
public:
    using Tag = hn::CappedTag<std::uint16_t, 32>;
    using Vector = hn::Vec<Tag>;
    using RealTag = hn::CappedTag<float, ProfileLevel::machine_group>;
    using WholeTag = hn::RebindToSigned<RealTag>;

    explicit ProfileExpansion(const ProfileLevel& level) : level_{level} {
        thread_local LaneScratch scratch;
        gaps_ = scratch.reserve<std::int32_t>(std::size_t{4} * level.row);
        slacks_ = gaps_ + level.row;
        weights_ = slacks_ + level.row;
        reals_ = reinterpret_cast<float*>(weights_ + level.row);
    }

    void expand(int parent, float threshold, std::vector<BeamChild>& children) {
        prepare(parent);
        const std::uint32_t* open = level_.open + (static_cast<std::ptrdiff_t>(parent) * (level_.columns / 32));
        for (int group = 0; group < level_.columns / 32; ++group) {
            if (open[group] == 0) continue;
            for (int lane = 0; lane < 32; lane += static_cast<int>(hn::Lanes(Tag{}))) measure(group, lane);
            for (std::uint32_t bits = rank(group, threshold) & open[group]; bits != 0; bits &= bits - 1) {
                const int lane = std::countr_zero(bits);
                const int column = (32 * group) + lane;
                children.push_back({ranks_[lane], parent, level_.backward ? ~column : column, outlooks_[lane]});
            }
        }
    }

private:
    static HWY_INLINE Vector broadcast(std::uint32_t word) {
#if HWY_TARGET == HWY_SCALAR
        return hn::Set(Tag{}, static_cast<std::uint16_t>(word));
#else
        return hn::BitCast(Tag{}, hn::Set(hn::Repartition<std::uint32_t, Tag>{}, word));
#endif
    }

    static HWY_INLINE void store_words(hn::Vec<WholeTag> numbers, std::int32_t* words) {
        const auto half = hn::Min(numbers, hn::Set(WholeTag{}, UINT16_MAX));
        hn::Store(hn::Or(half, hn::ShiftLeft<16>(half)), WholeTag{}, words);
    }

    /// Finds a node's own rank, and its gaps, slacks and weights.
    void prepare(int parent) {
        const RealTag real;
        const WholeTag whole;
        const int row = level_.row;
        const auto step = static_cast<int>(hn::Lanes(real));
        const std::int32_t* bounds = level_.nodes + (std::ptrdiff_t{3} * row * parent);
        const std::int32_t* ends = bounds + row;
        auto tops = hn::Zero(whole);
        for (int at = 0; at < row; at += step) tops = hn::Max(tops, hn::LoadU(whole, bounds + at));
        tops = hn::MaxOfLanes(whole, tops);

        constexpr float one = 65536;
        auto sums = hn::Zero(whole);
        for (int at = 0; at < row; at += step) {
            const auto slack = hn::Sub(tops, hn::LoadU(whole, bounds + at));
            store_words(slack, slacks_ + at);
            store_words(hn::Sub(hn::LoadU(whole, ends + at), hn::LoadU(whole, ends + at - 1)), gaps_ + at);
            // (1 - x / 16)^16 stands for exp(-x).
            const auto fall = hn::Mul(hn::ConvertTo(real, slack), hn::Set(real, 1 / (16 * level_.softness)));
            auto share = hn::Max(hn::Sub(hn::Set(real, 1), fall), hn::Set(real, 0.125F));
            for (int squarings = 0; squarings < 4; ++squarings) share = hn::Mul(share, share);
            hn::Store(share, real, reals_ + at);
            sums = hn::Add(sums, hn::ConvertTo(whole, hn::Mul(share, hn::Set(real, one))));
        }
        const float sum = static_cast<float>(hn::GetLane(hn::SumOfLanes(whole, sums))) / one;
        auto heaviest = hn::Zero(real);
        for (int at = 0; at < row; at += step) {
            const auto weight = hn::Add(hn::LoadU(real, level_.idle_weights + at),
                                        hn::Mul(hn::Load(real, reals_ + at), hn::Set(real, level_.balance / sum)));
            hn::Store(weight, real, reals_ + at);
            heaviest = hn::Max(heaviest, weight);
        }
        idle_unit_ = std::max(hn::GetLane(hn::MaxOfLanes(real, heaviest)), (1 + level_.balance) / level_.magnification);
        for (int at = 0; at < row; at += step) {
            const auto weight = hn::Mul(hn::Load(real, reals_ + at), hn::Set(real, one / idle_unit_));
            store_words(hn::ConvertTo(whole, weight), weights_ + at);
        }
        room_ = static_cast<float>(level_.cutoff - hn::GetLane(tops));
        const auto top = static_cast<float>(hn::GetLane(tops) - level_.base);
        own_rank_ = level_.costs[parent].sunk + (level_.peak * top) +
                    (level_.balance * (top + (level_.softness * static_cast<float>(std::log(double{sum})))));
    }

    /// Runs the jobs of one vector down the line. All times are relative to the node's profile, so 16 bits hold them.
    HWY_INLINE void measure(int group, int lane) {
        const Tag tag;
        const std::ptrdiff_t machines = level_.machines;
        const std::uint16_t* times = level_.times + (group * machines * 32) + lane;
        Vector arrival = hn::LoadU(tag, times);  // After the profile's end on the machine before.
        Vector probe = hn::Zero(tag);
        Vector idle_sum = probe;
        Vector shortfall_sum = probe;
        Vector probe_sum = probe;
        Vector rise = probe;
        for (std::ptrdiff_t machine = 1; machine < machines; ++machine) {
            const ProfileLevel::Words& words = level_.words[machine];
            const Vector time = hn::LoadU(tag, times + (machine * 32));
            const Vector gap = broadcast(gaps_[machine]);
            const Vector idle = hn::SaturatedSub(arrival, gap);
            const Vector new_gap = hn::SaturatedAdd(hn::SaturatedSub(gap, arrival), time);
            arrival = hn::Add(idle, time);
            idle_sum = hn::SaturatedAdd(idle_sum, hn::MulHigh(idle, broadcast(weights_[machine])));
            rise = hn::Max(rise, hn::SaturatedSub(idle, broadcast(slacks_[machine])));

            const Vector shortfall = hn::ShiftLeft<3>(hn::SaturatedSub(broadcast(words.target), new_gap));
            shortfall_sum = hn::SaturatedAdd(
                shortfall_sum, hn::MulHigh(hn::MulHigh(shortfall, shortfall), broadcast(words.shortfall_weight)));
            probe = hn::SaturatedSub(hn::SaturatedAdd(probe, broadcast(words.probe_time)), new_gap);
            probe_sum = hn::SaturatedAdd(probe_sum, hn::MulHigh(probe, broadcast(words.probe_weight)));
        }
        hn::Store(idle_sum, tag, idle_sums_ + lane);
        hn::Store(shortfall_sum, tag, shortfall_sums_ + lane);
        hn::Store(probe_sum, tag, probe_sums_ + lane);
        hn::Store(rise, tag, rises_ + lane);
    }

    /// Returns a bit for each measured column that ranks below `threshold`.
    HWY_INLINE std::uint32_t rank(int group, float threshold) {
        const RealTag real;
        std::uint32_t below = 0;
        for (int lane = 0; lane < 32; lane += static_cast<int>(hn::Lanes(real))) {
            const auto outlook = hn::Add(in_units(shortfall_sums_ + lane, level_.shortfall_unit),
                                         in_units(probe_sums_ + lane, level_.probe_unit));
            const auto rise = in_units(rises_ + lane, 1);
            const auto loss =
                hn::Add(in_units(idle_sums_ + lane, idle_unit_), hn::Mul(rise, hn::Set(real, level_.peak)));
            const auto start = hn::Sub(hn::Set(real, own_rank_), hn::LoadU(real, level_.prices + (32 * group) + lane));
            const auto ranks = hn::Add(hn::Add(outlook, loss), start);
            hn::Store(outlook, real, outlooks_ + lane);
            hn::Store(ranks, real, ranks_ + lane);
            std::uint8_t bytes[8] = {};
            const auto alive = hn::Lt(rise, hn::Set(real, room_));
            hn::StoreMaskBits(real, hn::And(alive, hn::Lt(ranks, hn::Set(real, threshold))), bytes);
            below |= (bytes[0] | (std::uint32_t{bytes[1]} << 8U)) << lane;
        }
        return below;
    }

    static HWY_INLINE hn::Vec<RealTag> in_units(const std::uint16_t* numbers, float unit) {
        const auto whole = hn::PromoteTo(WholeTag{}, hn::LoadU(hn::Rebind<std::uint16_t, RealTag>{}, numbers));
        return hn::Mul(hn::ConvertTo(RealTag{}, whole), hn::Set(RealTag{}, unit));
    }

    const ProfileLevel& level_;
    // Words by machine.
    std::int32_t* gaps_;
    std::int32_t* slacks_;  ///< Below the node's greatest bound.
    std::int32_t* weights_;
    float* reals_;
    float idle_unit_ = 0;
    float own_rank_ = 0;
    float room_ = 0;  ///< From the greatest bound to the cutoff.
    // By column of a group.
    HWY_ALIGN std::uint16_t idle_sums_[32];
    HWY_ALIGN std::uint16_t shortfall_sums_[32];
    HWY_ALIGN std::uint16_t probe_sums_[32];
    HWY_ALIGN std::uint16_t rises_[32];  ///< Of the greatest bound.
    HWY_ALIGN float outlooks_[32];
    HWY_ALIGN float ranks_[32];
};

void profiles_on_target(const ProfileLevel& level, int first, int last, float threshold,
                        std::vector<BeamChild>& children) {
    ProfileExpansion expansion{level};
    for (int parent = first; parent < last; ++parent) expansion.expand(parent, threshold, children);
}

}  // namespace
}  // namespace shoplab::flowshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::flowshop {

HWY_EXPORT(profiles_on_target);

void expand_profiles(const ProfileLevel& level, int first, int last, float threshold,
                     std::vector<BeamChild>& children) {
    HWY_DYNAMIC_DISPATCH(profiles_on_target)(level, first, last, threshold, children);
}

}  // namespace shoplab::flowshop
#endif
