#include <algorithm>

#include "uncertainty/sample_costs.hpp"
#include "uncertainty/sampled_insertion.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "uncertainty/sample_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// A lane is a sample, and lanes meet only in sums of integers, so the width of a vector changes no result.
HWY_BEFORE_NAMESPACE();
namespace shoplab::uncertainty::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void cost_samples(const SampleCosts::Query& query) {
    constexpr std::size_t size = SampleCosts::block_size;
    const hn::CappedTag<float, size> tag;
    const std::size_t row = query.machines * size;
    alignas(64) std::array<float, size> totals{};
    float* HWY_RESTRICT front = query.front;
    std::fill_n(front, row, 0.0F);
    for (const int job : query.order) {
        const float* times = query.times + (job * row);
        const float* price = query.prices + (std::ptrdiff_t{3} * job);
        for (std::size_t lane = 0; lane < size; lane += hn::Lanes(tag)) {
            auto end = hn::Set(tag, price[0]);
            for (std::size_t at = lane; at < row; at += size) {
                end = hn::Add(hn::Max(end, hn::Load(tag, front + at)), hn::LoadU(tag, times + at));
                hn::Store(end, tag, front + at);
            }
            const auto excess = hn::Max(hn::Sub(end, hn::Set(tag, price[1])), hn::Zero(tag));
            const auto term = query.is_count ? hn::IfThenElseZero(hn::Gt(excess, hn::Zero(tag)), hn::Set(tag, 1.0F))
                                             : hn::Mul(excess, hn::Set(tag, price[2]));
            const auto total = hn::Load(tag, &totals[lane]);
            hn::Store(query.is_sum ? hn::Add(total, term) : hn::Max(total, term), tag, &totals[lane]);
        }
    }
    std::ranges::copy(totals, query.costs.begin());
}

/// Taillard's heads and tails. Sums saturate, which only shortens the rare sample that is beyond the lanes.
void insert_samples(const SampledInsertion::Query& query) {
    constexpr std::ptrdiff_t size = lane_block;
    const hn::CappedTag<std::uint16_t, size> tag;
    const auto step = static_cast<std::ptrdiff_t>(hn::Lanes(tag));
    const std::ptrdiff_t row = query.machines * size;
    const std::ptrdiff_t count = std::ssize(query.others);
    std::uint16_t* HWY_RESTRICT heads = query.memory;
    std::uint16_t* HWY_RESTRICT all_tails = query.memory + row;

    std::fill_n(all_tails + (count * row), row, 0);
    for (std::ptrdiff_t position = count - 1; position >= 0; --position) {
        const std::uint16_t* times = query.others[position];
        std::uint16_t* tails = all_tails + (position * row);
        for (std::ptrdiff_t lane = 0; lane < size; lane += step) {
            auto tail = hn::Zero(tag);
#pragma GCC unroll 4
            for (std::ptrdiff_t at = row - size + lane; at >= 0; at -= size) {
                tail = hn::SaturatedAdd(hn::Max(tail, hn::Load(tag, tails + row + at)), hn::Load(tag, times + at));
                hn::Store(tail, tag, tails + at);
            }
        }
    }

    std::fill_n(heads, row, 0);
    const std::uint16_t* own = query.own;
    for (std::ptrdiff_t position = 0; position <= count; ++position) {
        // After the last position no head is read again, so any job serves.
        const std::uint16_t* times = position < count ? query.others[position] : own;
        const std::uint16_t* tails = all_tails + (position * row);
        for (std::ptrdiff_t lane = 0; lane < size; lane += step) {
            auto head = hn::Zero(tag);
            auto end = hn::Zero(tag);
            auto makespan = hn::Zero(tag);
#pragma GCC unroll 4
            for (std::ptrdiff_t at = lane; at < row; at += size) {
                const auto free = hn::Load(tag, heads + at);
                end = hn::SaturatedAdd(hn::Max(end, free), hn::Load(tag, own + at));
                makespan = hn::Max(makespan, hn::SaturatedAdd(end, hn::Load(tag, tails + at)));
                head = hn::SaturatedAdd(hn::Max(head, free), hn::Load(tag, times + at));
                hn::Store(head, tag, heads + at);
            }
            hn::Store(makespan, tag, query.makespans + (position * size) + lane);
        }
    }

    for (std::ptrdiff_t position = 0; position <= count; ++position) {
        const std::uint16_t* makespans = query.makespans + (position * size);
        std::uint32_t sum = 0;
        for (std::ptrdiff_t lane = 0; lane < size; ++lane) sum += makespans[lane];
        query.sums[position] += sum;
        if (query.squares == nullptr) continue;
        std::uint64_t squares = 0;
        for (std::ptrdiff_t lane = 0; lane < size; ++lane) squares += std::uint64_t{makespans[lane]} * makespans[lane];
        query.squares[position] += squares;
    }
}

}  // namespace
}  // namespace shoplab::uncertainty::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::uncertainty {

HWY_EXPORT(cost_samples);
HWY_EXPORT(insert_samples);

void cost_samples_in_lanes(const SampleCosts::Query& query) { HWY_DYNAMIC_DISPATCH(cost_samples)(query); }
void insert_samples_in_lanes(const SampledInsertion::Query& query) { HWY_DYNAMIC_DISPATCH(insert_samples)(query); }

}  // namespace shoplab::uncertainty
#endif
