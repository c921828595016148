#include "search/lines/variants.hpp"

#include "search/lines/line.hpp"

namespace shoplab::sequencing {
namespace {

/// About the most that a line of a fair plan lasts.
Time usual_makespan(const LineShop& shop) {
    std::vector<Time> front(shop.machines() + 1);
    Time last_release = 0;
    for (int job = 0; job < shop.jobs(); ++job) last_release = std::max(last_release, shop.release(job));
    std::ranges::fill(front.begin(), front.end() - 1, last_release);
    for (int job = 0, previous = shop.no_job(); job < shop.jobs(); job += shop.lines())
        follow(shop, std::exchange(previous, job), front.data(), job, front.data());
    const Time makespan = front[shop.machines() - 1];
    return makespan + (makespan / 8) + shop.longest_delay();
}

}  // namespace

VariantTables::VariantTables(const LineShop& shop, JobCosts costs)
    : shop_{shop}, costs_{std::move(costs)}, row_(shop.machines() + 1) {
    const Time usual = usual_makespan(shop);
    const bool narrow = usual < UINT16_MAX;
    const double horizon =
        narrow ? UINT16_MAX
               : static_cast<double>(usual) + (static_cast<double>(shop.longest_delay()) * (shop.jobs() + 2));
    double worst = 0;
    for (int job = 0; job < shop.jobs(); ++job) {
        const double excess = horizon - static_cast<double>(std::min<Time>(costs_.origin(job), 0));
        const auto weight = static_cast<double>(std::max<Time>(costs_.weight(job), 1));
        const double term = (weight * excess) + static_cast<double>(costs_.fine());
        worst = costs_.is_sum() ? worst + term : std::max(worst, term);
    }
    if (horizon >= INT32_MAX || worst >= most_work) return;
    width_ = narrow ? LaneWidth::narrow : LaneWidth::medium;
    small_sums_ = worst < INT32_MAX;

    const auto word = [&](Time time) { return static_cast<std::uint32_t>(narrow ? time * 0x10001 : time); };
    for (int job = 0; job < shop.jobs(); ++job) {
        for (int machine = 0; machine < shop.machines(); ++machine) times_.push_back(word(shop.times(job)[machine]));
        times_.push_back(word(shop.release(job)));
        const Time origin = std::min<Time>(costs_.origin(job), INT32_MAX);
        std::get<0>(prices_).push_back(
            {static_cast<std::int32_t>(origin), static_cast<std::int32_t>(costs_.weight(job))});
        std::get<1>(prices_).push_back({static_cast<double>(origin), static_cast<double>(costs_.weight(job))});
    }
    if (!shop.has_setups()) return;
    busy_.reserve(static_cast<std::size_t>(shop.jobs() + 1) * shop.jobs() * shop.machines());
    for (int previous = 0; previous <= shop.jobs(); ++previous) {
        for (const Time time : std::span{shop.busy(previous, 0), shop.busy(previous, shop.jobs())})
            busy_.push_back(word(time));
    }
}

VariantKernel::VariantKernel(const VariantTables& tables) : tables_{tables}, front_(tables.shop().machines() + 1) {
    const std::size_t words = variant_block * (tables.shop().jobs() + 2 + (3 * front_.size()));
    auto* memory = scratch_.reserve<std::uint32_t>(words);
    std::fill_n(memory, words, 0);
    memory_ = memory;
}

std::span<const Time> VariantKernel::costs(const Variants& variants) {
    if (tables_.width() == LaneWidth::wide) {
        costs_.fill(never);
    } else {
        cost_in_lanes({tables_, variants, memory_, costs_.data()});
    }
    for (int variant = 0; variant < variants.count; ++variant) {
        if (costs_[variant] == never) costs_[variant] = plain_cost(variants, variant);
    }
    return std::span{costs_}.first(variants.count);
}

Time VariantKernel::plain_cost(const Variants& variants, int variant) {
    using Edit = Variants::Edit;
    const LineShop& shop = tables_.shop();
    std::copy_n(variants.front, front_.size(), front_.begin());
    int previous = variants.previous;
    Time cost = 0;
    const auto serve = [&](int job) {
        follow(shop, std::exchange(previous, job), front_.data(), job, front_.data());
        cost = tables_.costs().combine(cost, tables_.costs().term(job, front_[shop.machines() - 1]));
    };
    if (variants.openers != nullptr) serve(variants.openers[variant]);
    for (int position = 0; position <= std::ssize(variants.rest); ++position) {
        const Edit edit = position == variants.first + variant ? variants.edit : Edit::none;
        if (edit == Edit::insert || edit == Edit::replace) serve(variants.job);
        if (position < std::ssize(variants.rest) && (edit == Edit::none || edit == Edit::insert))
            serve(variants.rest[position]);
    }
    return cost;
}

}  // namespace shoplab::sequencing
