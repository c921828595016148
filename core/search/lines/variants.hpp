#pragma once

#include <array>
#include <span>

#include "search/lanes.hpp"
#include "search/lines/line_shop.hpp"
#include "search/orders/job_costs.hpp"

namespace shoplab::sequencing {

/// So many variants are costed at once, whatever a vector holds.
inline constexpr int variant_block = 16;

/// Ways in which a line may go on from a shared beginning. Variant v has its own opener, if there are any, and then the
/// jobs of `rest` with an edit at position `first` + v. Moves and swaps, in a line or between two, all have this form.
struct Variants {
    enum class Edit {
        none,
        insert,   ///< `job` comes before that position, which may be the end.
        erase,    ///< The job there is left out.
        replace,  ///< `job` takes its place.
    };

    int previous = 0;             ///< The last job of the beginning.
    const Time* front = nullptr;  ///< When it leaves each machine, and then a 0.
    std::span<const int> rest;
    int count = 0;
    const int* openers = nullptr;
    Edit edit = Edit::none;
    int first = 0;
    int job = 0;
};

/// A shop's times and costs in the form that the kernel reads. Threads share it.
class VariantTables {
public:
    VariantTables(const LineShop& shop, JobCosts costs);

    const LineShop& shop() const { return shop_; }
    const JobCosts& costs() const { return costs_; }

    /// Narrow lanes saturate, and the few variants that reach their limit are costed again without lanes. So are all
    /// variants of a shop whose times or sums are too large for any lanes, which is what `wide` means here.
    LaneWidth width() const { return width_; }
    /// Sums are taken in 32 bits where they fit, and else in doubles, which are exact up to 2^53.
    bool has_small_sums() const { return small_sums_; }

    /// By machine, and then the release. A word has a narrow time twice, as only words can be broadcast from memory.
    const std::uint32_t* times(int job) const { return &times_[static_cast<std::size_t>(job) * row_]; }
    const std::uint32_t* busy(int previous, int job) const {
        if (busy_.empty()) return times(job);
        return &busy_[((static_cast<std::size_t>(previous) * shop_.jobs()) + job) * shop_.machines()];
    }

    template <class Sum>
    struct Price {
        Sum origin;
        Sum weight;
    };
    template <class Sum>
    const Price<Sum>* prices() const {
        return std::get<std::vector<Price<Sum>>>(prices_).data();
    }

private:
    const LineShop& shop_;
    JobCosts costs_;
    std::size_t row_;
    LaneWidth width_ = LaneWidth::wide;
    bool small_sums_ = false;
    std::vector<std::uint32_t> times_;
    std::vector<std::uint32_t> busy_;
    std::tuple<std::vector<Price<std::int32_t>>, std::vector<Price<double>>> prices_;
};

/// Costs variants with one in each vector lane, for one thread. Tails do not carry a sum, so each variant takes the
/// whole rest of its line. All lanes go through the jobs of `rest` together, and so share each broadcast of a time.
class VariantKernel {
public:
    /// What the code for each vector target gets.
    struct Query {
        const VariantTables& tables;
        const Variants& variants;
        void* memory;
        Time* costs;  ///< `never` for a lane that saturated.
    };

    explicit VariantKernel(const VariantTables& tables);

    /// For each variant, the cost of the jobs after the beginning. It lasts until the next call.
    std::span<const Time> costs(const Variants& variants);

    /// The same for one variant, without lanes.
    Time plain_cost(const Variants& variants, int variant);

private:
    const VariantTables& tables_;
    LaneScratch scratch_;
    void* memory_ = nullptr;
    std::vector<Time> front_;
    std::array<Time, variant_block> costs_{};
};

/// Runs the kernel on the best vector target of this processor.
void cost_in_lanes(const VariantKernel::Query& query);

}  // namespace shoplab::sequencing
