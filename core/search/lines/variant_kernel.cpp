#include "search/lines/variants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/lines/variant_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoplab::sequencing::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Query = VariantKernel::Query;
using Edit = Variants::Edit;

/// A set of variants.
using Bits = unsigned;
constexpr Bits all_variants = (1U << variant_block) - 1;

/// Finds when each job ends in each variant. `plain` is a buffered line without set-ups.
template <class Lane, Transfer transfer, bool plain>
class Ends {
public:
    using Tag = hn::CappedTag<Lane, variant_block>;
    using Vector = hn::Vec<Tag>;

    explicit Ends(const Query& query)
        : tables_{query.tables},
          variants_{query.variants},
          machines_{tables_.shop().machines()},
          front_{static_cast<Lane*>(query.memory)},
          own_times_{row(front_, machines_ + 1)},
          own_busy_{row(own_times_, machines_ + 1)},
          ends_{row(own_busy_, machines_ + 1)} {}

    /// Returns a row for each job of the rest, then one for the edit's job and one for the openers.
    const Lane* run() {
        for (int machine = 0; machine <= machines_; ++machine)
            fill(row(front_, machine), std::min<Time>(variants_.front[machine], hwy::LimitsMax<Lane>()));
        last_.fill(variants_.previous);
        if (variants_.openers != nullptr) open();
        const int size = static_cast<int>(variants_.rest.size());
        const int edits = variants_.edit == Edit::none ? 0 : variants_.count;
        serve_all(0, variants_.first);
        for (int variant = 0; variant < edits; ++variant) edit(variants_.first + variant, 1U << variant);
        serve_all(std::min(variants_.first + edits, size), size);
        return ends_;
    }

    bool is_saturated(int variant) const { return row(front_, machines_ - 1)[variant] == hwy::LimitsMax<Lane>(); }

private:
    /// Times by machine: the same in all variants, or each variant's own.
    struct Alike {
        const std::uint32_t* words;

        HWY_INLINE Vector operator()(std::ptrdiff_t machine, int /*at*/) const {
            if constexpr (sizeof(Lane) == 2 && HWY_TARGET != HWY_SCALAR) {
                return hn::BitCast(Tag{}, hn::Set(hn::Repartition<std::uint32_t, Tag>{}, words[machine]));
            } else {
                return hn::Set(Tag{}, static_cast<Lane>(words[machine]));
            }
        }
    };
    struct Own {
        const Lane* rows;

        HWY_INLINE Vector operator()(std::ptrdiff_t machine, int at) const {
            return hn::Load(Tag{}, rows + (machine * variant_block) + at);
        }
    };

    static int lanes() { return static_cast<int>(hn::Lanes(Tag{})); }
    static Lane* row(Lane* rows, std::ptrdiff_t index) { return rows + (index * variant_block); }
    Lane* job_ends() const { return row(ends_, std::ssize(variants_.rest)); }

    static HWY_INLINE Vector add(Vector a, Vector b) {
        if constexpr (sizeof(Lane) == 2) {
            return hn::SaturatedAdd(a, b);
        } else {
            return hn::Add(a, b);
        }
    }

    static HWY_INLINE void fill(Lane* to, Time time) {
        for (int at = 0; at < variant_block; at += lanes())
            hn::Store(hn::Set(Tag{}, static_cast<Lane>(time)), Tag{}, to + at);
    }

    static HWY_INLINE hn::Mask<Tag> mask_of(Bits variants, int at) {
        HWY_ALIGN static constexpr Lane bits[variant_block] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                               256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
        return hn::TestBit(hn::Set(Tag{}, static_cast<Lane>(variants)), hn::Load(Tag{}, bits + at));
    }

    /// The recurrence for one job, in some of the variants.
    template <class Times, class Busy>
    HWY_INLINE void step(Times times, Busy busy, Bits variants, Lane* ends) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        for (int at = 0; at < variant_block; at += lanes()) {
            const auto takes_part = mask_of(variants, at);
            Lane* front = front_ + at;
            Vector leave = times(machines, at);
            Vector free = hn::Load(tag, front);
            for (std::ptrdiff_t machine = 0; machine < machines; ++machine, front += variant_block) {
                const Vector next_free = hn::Load(tag, front + variant_block);
                if constexpr (plain) {
                    leave = add(hn::Max(leave, free), times(machine, at));
                } else {
                    Vector earliest = add(free, busy(machine, at));
                    if (transfer == Transfer::after_leave) earliest = hn::Max(earliest, next_free);
                    if (transfer == Transfer::after_setup && machine + 1 < machines)
                        earliest =
                            hn::Max(earliest, add(next_free, hn::Sub(busy(machine + 1, at), times(machine + 1, at))));
                    leave = hn::Max(add(leave, times(machine, at)), earliest);
                }
                hn::Store(hn::IfThenElse(takes_part, leave, free), tag, front);
                free = next_free;
            }
            hn::Store(hn::IfThenElse(takes_part, leave, hn::Load(tag, ends + at)), tag, ends + at);
        }
    }

    /// In a plain line the chains of four jobs overlap, and share each load and store of the front.
    HWY_INLINE void four_steps(const int* jobs, Lane* ends) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const Alike times[] = {
            {tables_.times(jobs[0])}, {tables_.times(jobs[1])}, {tables_.times(jobs[2])}, {tables_.times(jobs[3])}};
        for (int at = 0; at < variant_block; at += lanes()) {
            Vector first = times[0](machines, at);
            Vector second = times[1](machines, at);
            Vector third = times[2](machines, at);
            Vector fourth = times[3](machines, at);
            Lane* front = front_ + at;
            for (std::ptrdiff_t machine = 0; machine < machines; ++machine, front += variant_block) {
                first = add(hn::Max(first, hn::Load(tag, front)), times[0](machine, at));
                second = add(hn::Max(second, first), times[1](machine, at));
                third = add(hn::Max(third, second), times[2](machine, at));
                fourth = add(hn::Max(fourth, third), times[3](machine, at));
                hn::Store(fourth, tag, front);
            }
            hn::Store(first, tag, ends + at);
            hn::Store(second, tag, row(ends, 1) + at);
            hn::Store(third, tag, row(ends, 2) + at);
            hn::Store(fourth, tag, row(ends, 3) + at);
        }
    }

    /// In a plain line, one pass for the edit's job in one variant and for the job at `position`.
    template <bool replaces>
    HWY_INLINE void two_steps(int position, Bits variant) {
        const Tag tag;
        const std::ptrdiff_t machines = machines_;
        const Alike new_times{tables_.times(variants_.job)};
        const Alike old_times{tables_.times(variants_.rest[position])};
        for (int at = 0; at < variant_block; at += lanes()) {
            const auto edited = mask_of(variant, at);
            Vector new_end = new_times(machines, at);
            Vector old_end = old_times(machines, at);
            Lane* front = front_ + at;
            for (std::ptrdiff_t machine = 0; machine < machines; ++machine, front += variant_block) {
                const Vector free = hn::Load(tag, front);
                new_end = add(hn::Max(new_end, free), new_times(machine, at));
                old_end = add(hn::Max(old_end, replaces ? free : hn::IfThenElse(edited, new_end, free)),
                              old_times(machine, at));
                hn::Store(replaces ? hn::IfThenElse(edited, new_end, old_end) : old_end, tag, front);
            }
            hn::Store(hn::IfThenElse(edited, new_end, hn::Load(tag, job_ends() + at)), tag, job_ends() + at);
            hn::Store(old_end, tag, row(ends_, position) + at);
        }
    }

    HWY_INLINE void set_column(Lane* rows, int variant, const std::uint32_t* words, std::ptrdiff_t count) {
#pragma GCC unroll 4
        for (std::ptrdiff_t index = 0; index < count; ++index)
            row(rows, index)[variant] = static_cast<Lane>(words[index]);
    }

    bool has_setups() const { return !plain && tables_.shop().has_setups(); }

    void open() {
        for (int variant = 0; variant < variants_.count; ++variant) {
            const int job = variants_.openers[variant];
            set_column(own_times_, variant, tables_.times(job), machines_ + 1);
            if (has_setups()) set_column(own_busy_, variant, tables_.busy(variants_.previous, job), machines_);
            last_[variant] = job;
        }
        together_ = false;
        step(Own{own_times_}, Own{has_setups() ? own_busy_ : own_times_}, all_variants, row(job_ends(), 1));
    }

    /// The set-ups differ between variants whose last jobs do.
    HWY_NOINLINE void serve(int job, Bits variants, Lane* ends) {
        const Alike times{tables_.times(job)};
        if (!has_setups()) return step(times, times, variants, ends);
        const int usual = last_[std::bit_width(variants) - 1];
        const Alike busy{tables_.busy(usual, job)};
        bool differ = false;
        for (int variant = 0; !together_ && variant < variants_.count; ++variant) {
            if (last_[variant] == usual || ((variants >> variant) & 1U) == 0) continue;
            for (int machine = 0; !differ && machine < machines_; ++machine)
                fill(row(own_busy_, machine), static_cast<Lane>(busy.words[machine]));
            differ = true;
            set_column(own_busy_, variant, tables_.busy(last_[variant], job), machines_);
        }
        differ ? step(times, Own{own_busy_}, variants, ends) : step(times, busy, variants, ends);
        together_ = variants == all_variants;
        if (together_) last_.fill(job);
        for (Bits left = together_ ? 0 : variants; left != 0; left &= left - 1) last_[std::countr_zero(left)] = job;
    }

    HWY_INLINE void serve_all(int position, int end) {
        const int* jobs = variants_.rest.data();
        for (; plain && position + 4 <= end; position += 4) four_steps(jobs + position, row(ends_, position));
        for (; position < end; ++position) serve(jobs[position], all_variants, row(ends_, position));
    }

    HWY_INLINE void edit(int position, Bits variant) {
        const bool at_end = position == std::ssize(variants_.rest);
        if (plain && !at_end && variants_.edit == Edit::insert) return two_steps<false>(position, variant);
        if (plain && variants_.edit == Edit::replace) return two_steps<true>(position, variant);
        if (variants_.edit != Edit::erase) serve(variants_.job, variant, job_ends());
        if (at_end) return;
        serve(variants_.rest[position], variants_.edit == Edit::insert ? all_variants : all_variants ^ variant,
              row(ends_, position));
    }

    const VariantTables& tables_;
    const Variants& variants_;
    int machines_;
    Lane* front_;
    Lane* own_times_;
    Lane* own_busy_;
    Lane* ends_;
    std::array<int, variant_block> last_;
    bool together_ = true;  ///< All variants have the same last job.
};

/// Turns the rows of Ends into costs. `simple` is a sum without a cap or a fine.
template <class Lane, class Sum, bool simple>
class Totals {
public:
    using Tag = hn::CappedTag<Sum, variant_block>;
    using Vector = hn::Vec<Tag>;

    static void run(const Query& query, const Lane* ends) {
        const Tag tag;
        const Variants& variants = query.variants;
        const JobCosts& costs = query.tables.costs();
        const Totals totals{query};
        const int size = static_cast<int>(variants.rest.size());
        const bool drops = variants.edit == Edit::erase || variants.edit == Edit::replace;
        const int first_dropped = drops ? variants.first : size;
        const int end_dropped = drops ? variants.first + variants.count : size;
        HWY_ALIGN Sum sums[variant_block];
        for (int at = 0; at < variants.count; at += static_cast<int>(hn::Lanes(tag))) {
            const Lane* own = ends + at;
            const int* job = variants.rest.data();
            Vector total = hn::Zero(tag);
            for (int position = 0; position < first_dropped; ++position, own += variant_block)
                total = totals.combine(total, totals.term(*job++, own));
            const Vector dropped = hn::Iota(tag, static_cast<Sum>(variants.first + at));
            for (int position = first_dropped; position < end_dropped; ++position, own += variant_block) {
                const auto is_dropped = hn::Eq(dropped, hn::Set(tag, static_cast<Sum>(position)));
                total = totals.combine(total, hn::IfThenZeroElse(is_dropped, totals.term(*job++, own)));
            }
            for (int position = end_dropped; position < size; ++position, own += variant_block)
                total = totals.combine(total, totals.term(*job++, own));
            if (variants.edit == Edit::insert || variants.edit == Edit::replace)
                total = totals.combine(total, totals.term(variants.job, own));
            hn::Store(total, tag, sums + at);
        }
        const Lane* opener_ends = ends + ((size + 1) * variant_block);
        for (int variant = 0; variant < variants.count; ++variant) {
            const Time opener =
                variants.openers != nullptr ? costs.term(variants.openers[variant], opener_ends[variant]) : 0;
            query.costs[variant] = costs.combine(static_cast<Time>(sums[variant]), opener);
        }
    }

private:
    explicit Totals(const Query& query)
        : prices_{query.tables.prices<Sum>()},
          cap_{static_cast<Sum>(std::min<Time>(query.tables.costs().cap(), sizeof(Sum) == 4 ? INT32_MAX : most_work))},
          fine_{static_cast<Sum>(query.tables.costs().fine())},
          is_sum_{query.tables.costs().is_sum()} {}

    template <class To, class From>
    static HWY_INLINE auto widen(From from) {
        if constexpr (std::is_same_v<To, hn::TFromV<From>>) {
            return from;
        } else {
            return hn::PromoteTo(hn::Rebind<To, Tag>{}, from);
        }
    }

    HWY_INLINE Vector term(int job, const Lane* ends) const {
        const Tag tag;
        const Vector end = widen<Sum>(widen<std::int32_t>(hn::LoadU(hn::Rebind<Lane, Tag>{}, ends)));
        const Vector excess = hn::Max(hn::Sub(end, hn::Set(tag, prices_[job].origin)), hn::Zero(tag));
        if (simple) return hn::Mul(excess, hn::Set(tag, prices_[job].weight));
        // Only a simple sum has weights.
        return hn::IfThenElseZero(hn::Gt(excess, hn::Zero(tag)),
                                  hn::Add(hn::Min(excess, hn::Set(tag, cap_)), hn::Set(tag, fine_)));
    }

    HWY_INLINE Vector combine(Vector a, Vector b) const { return simple || is_sum_ ? hn::Add(a, b) : hn::Max(a, b); }

    const VariantTables::Price<Sum>* prices_;
    Sum cap_;
    Sum fine_;
    bool is_sum_;
};

template <class Lane, class Sum>
HWY_NOINLINE void total_in(const Query& query, const Lane* ends) {
    const bool simple = query.tables.costs().is_sum() && !query.tables.costs().is_count();
    simple ? Totals<Lane, Sum, true>::run(query, ends) : Totals<Lane, Sum, false>::run(query, ends);
}

template <class Lane, Transfer transfer, bool plain>
void cost_by_rule(const Query& query) {
    Ends<Lane, transfer, plain> ends{query};
    const Lane* rows = ends.run();
    query.tables.has_small_sums() ? total_in<Lane, std::int32_t>(query, rows) : total_in<Lane, double>(query, rows);
    for (int variant = 0; variant < query.variants.count; ++variant) {
        if (ends.is_saturated(variant)) query.costs[variant] = never;
    }
}

template <class Lane>
void cost_in(const Query& query) {
    const LineShop& shop = query.tables.shop();
    if (shop.transfer() == Transfer::after_leave) return cost_by_rule<Lane, Transfer::after_leave, false>(query);
    if (shop.transfer() == Transfer::after_setup) return cost_by_rule<Lane, Transfer::after_setup, false>(query);
    shop.has_setups() ? cost_by_rule<Lane, Transfer::buffered, false>(query)
                      : cost_by_rule<Lane, Transfer::buffered, true>(query);
}

void cost_on_target(const Query& query) {
    query.tables.width() == LaneWidth::narrow ? cost_in<std::uint16_t>(query) : cost_in<std::int32_t>(query);
}

}  // namespace
}  // namespace shoplab::sequencing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoplab::sequencing {
namespace {

HWY_EXPORT(cost_on_target);

}  // namespace

void cost_in_lanes(const VariantKernel::Query& query) { HWY_DYNAMIC_DISPATCH(cost_on_target)(query); }

}  // namespace shoplab::sequencing
#endif
