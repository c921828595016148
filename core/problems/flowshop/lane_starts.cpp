#include "problems/flowshop/lane_starts.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "problems/flowshop/lane_starts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::flowshop::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// As many partial sequences as a vector has lanes. A row holds a vector for each machine, and then one of job numbers.
template <class Lane>
class LaneSequences {
public:
    using Tag = hn::CappedTag<Lane, lane_block>;
    using Vector = hn::Vec<Tag>;

    LaneSequences(const FlowShop& shop, LaneScratch& scratch)
        : shop_{shop}, machines_{shop.steps() * lanes()}, row_{machines_ + lanes()} {
        const std::ptrdiff_t rows = shop.job_count() + 1;
        next_ = scratch.reserve<Lane>(((2 * rows) + 2) * row_);
        heads_ = next_ + row_;
        times_ = heads_ + row_;
        tails_ = times_ + (rows * row_);
        std::fill_n(next_, row_, 0);
    }

    static std::ptrdiff_t lanes() { return static_cast<std::ptrdiff_t>(hn::Lanes(Tag{})); }

    bool build(std::span<Scored> starts, Run& run) {
        const int jobs = shop_.job_count();
        for (int count = 0; count < jobs; ++count) {
            for (std::size_t lane = 0; lane < starts.size(); ++lane) load_next(lane, starts[lane].sequence[count]);
            insert_next(count, best_positions(count));
            if (count % 8 == 7 && run.out_of_time()) return false;
        }
        for (std::size_t lane = 0; lane < starts.size(); ++lane) {
            starts[lane].makespan = static_cast<Time>(tails_[lane]);
            for (int position = 0; position < jobs; ++position) {
                starts[lane].sequence[position] = static_cast<int>(times_[(position * row_) + machines_ + lane]);
            }
        }
        return true;
    }

private:
    void load_next(std::size_t lane, int job) {
        const Time* times = shop_.times_of(job);
        for (std::ptrdiff_t at = 0; at < machines_; at += lanes()) next_[at + lane] = static_cast<Lane>(*times++);
        next_[machines_ + lane] = static_cast<Lane>(job);
    }

    Vector best_positions(int count) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const Lane* HWY_RESTRICT next = next_;
        Lane* HWY_RESTRICT heads = heads_;
        std::fill_n(heads, machines, 0);
        std::fill_n(times_ + (count * row_), row_, 0);
        std::fill_n(tails_ + (count * row_), machines, 0);
        Vector best = hn::Set(tag, hwy::LimitsMax<Lane>());
        Vector best_position = hn::Zero(tag);
        for (int position = 0; position <= count; ++position) {
            const Lane* HWY_RESTRICT times = times_ + (position * row_);
            const Lane* HWY_RESTRICT tails = tails_ + (position * row_);
            Vector head = hn::Zero(tag);
            Vector end = head;
            Vector makespan = head;
            for (std::ptrdiff_t at = 0; at < machines; at += lanes()) {
                const Vector free = hn::Load(tag, heads + at);
                end = hn::Add(hn::Max(end, free), hn::Load(tag, next + at));
                makespan = hn::Max(makespan, hn::Add(end, hn::Load(tag, tails + at)));
                head = hn::Add(hn::Max(head, free), hn::Load(tag, times + at));
                hn::Store(head, tag, heads + at);
            }
            best_position =
                hn::IfThenElse(hn::Lt(makespan, best), hn::Set(tag, static_cast<Lane>(position)), best_position);
            best = hn::Min(best, makespan);
        }
        return best_position;
    }

    /// Shifts each lane's jobs behind its own position, and computes the new tails in the same pass.
    void insert_next(int count, Vector positions) {
        const Tag tag;
        const std::ptrdiff_t row = row_;
        const std::ptrdiff_t machines = machines_;
        const Lane* next = next_;
        std::fill_n(tails_ + ((count + 1) * row), machines, 0);
        for (int position = count; position >= 0; --position) {
            const Vector here = hn::Set(tag, static_cast<Lane>(position));
            const auto shifts = hn::Lt(positions, here);
            const auto enters = hn::Eq(positions, here);
            Lane* times = times_ + (position * row);  // The row before the first is the heads, and no lane takes it.
            Lane* tails = tails_ + (position * row);
            Vector tail = hn::Zero(tag);
            for (std::ptrdiff_t at = machines; at >= 0; at -= lanes()) {
                const Vector kept = hn::IfThenElse(enters, hn::Load(tag, next + at), hn::Load(tag, times + at));
                const Vector time = hn::IfThenElse(shifts, hn::Load(tag, times + at - row), kept);
                hn::Store(time, tag, times + at);
                if (at == machines) continue;  // That was the job's number.
                tail = hn::Add(hn::Max(tail, hn::Load(tag, tails + row + at)), time);
                hn::Store(tail, tag, tails + at);
            }
        }
    }

    const FlowShop& shop_;
    std::ptrdiff_t machines_;  ///< In lanes, as is row_.
    std::ptrdiff_t row_;
    Lane* next_;
    Lane* heads_;
    Lane* times_;
    Lane* tails_;
};

template <class Lane>
bool insert_with(const FlowShop& shop, std::span<Scored> starts, LaneScratch& scratch, Run& run) {
    LaneSequences<Lane> sequences{shop, scratch};
    const std::size_t lanes = sequences.lanes();
    for (std::size_t first = 0; first < starts.size(); first += lanes) {
        if (!sequences.build(starts.subspan(first, std::min(lanes, starts.size() - first)), run)) return false;
    }
    return true;
}

bool insert_on_target(const FlowShop& shop, std::span<Scored> starts, LaneScratch& scratch, Run& run) {
    const LaneWidth width = lane_width_for(std::max<Time>(shop.longest_makespan(), shop.job_count()));
    if (width == LaneWidth::narrow) return insert_with<std::uint16_t>(shop, starts, scratch, run);
    if (width == LaneWidth::medium) return insert_with<std::uint32_t>(shop, starts, scratch, run);
    return insert_with<std::uint64_t>(shop, starts, scratch, run);
}

}  // namespace
}  // namespace shoplab::flowshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::flowshop {

HWY_EXPORT(insert_on_target);

bool insert_in_lanes(const FlowShop& shop, std::span<Scored> starts, LaneScratch& scratch, Run& run) {
    return HWY_DYNAMIC_DISPATCH(insert_on_target)(shop, starts, scratch, run);
}

}  // namespace shoplab::flowshop
#endif
