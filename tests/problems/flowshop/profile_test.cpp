// The profile beam, and the guide of the bound beam.
#include "problems/flowshop/beam_pass.hpp"
#include "problems/flowshop/neh.hpp"
#include "problems/flowshop/profile_kernel.hpp"
#include "problems/flowshop/profile_pass.hpp"
#include "problems/flowshop/shops.hpp"

namespace shoplab::flowshop {
namespace {

std::optional<Scored> pass_over(const FlowShop& shop, const ProfileTask& task) {
    Run run{{}, {}};
    return profile_pass(ScaledShop{shop}, default_guide(), task, run).best;
}

/// A child's rank by the definition, in floating point.
double plain_rank(const ProfileLevel& level, int column) {
    const std::span bounds{level.nodes, static_cast<std::size_t>(level.machines)};
    const std::int32_t* ends = level.nodes + level.row;
    const double top = std::ranges::max(bounds);
    const auto share = [&](double bound) {
        return std::pow(std::max(0.125, 1 - ((top - bound) / (16 * level.softness))), 16);
    };
    double shares = 0;
    for (const double bound : bounds) shares += share(bound);
    double rank = level.costs->sunk - level.prices[column] +
                  (level.balance * (top - level.base + (level.softness * std::log(shares))));
    double peak = top;
    double end = ends[0] + level.times[column];
    double probe_end = end;
    for (int machine = 1; machine < level.machines; ++machine) {
        const ProfileLevel::Words& words = level.words[machine];
        const double idle = std::max(0.0, end - ends[machine]);
        const double before = std::exchange(end, ends[machine] + idle + level.times[(32 * machine) + column]);
        const double shortfall = 8 * std::max(0.0, (words.target & 0xFFFFU) - (end - before));
        probe_end = std::max(end, probe_end + (words.probe_time & 0xFFFFU));
        rank += (level.idle_weights[machine] + (level.balance * share(bounds[machine]) / shares)) * idle;
        rank += level.shortfall_unit * (words.shortfall_weight & 0xFFFFU) * shortfall * shortfall / 0x1p32;
        rank += level.probe_unit * (words.probe_weight & 0xFFFFU) * (probe_end - end) / 0x1p16;
        peak = std::max(peak, bounds[machine] + idle);
    }
    return rank + (level.peak * (peak - level.base));
}

TEST_CASE("the profile kernel ranks as the definition does, to within its rounding") {
    Random random{1};
    constexpr int machines = 11;
    constexpr int row = 16;
    std::vector<std::int32_t> node(std::size_t{3} * row, -1'000'000'000);
    std::vector<float> weights(row);
    std::vector<ProfileLevel::Words> words;
    const auto word = [&](int most) { return 0x10001U * random.below(most); };
    for (int machine = 0, end = 0; machine < machines; ++machine) {
        node[machine] = random.between(20'000, 23'000);
        node[row + machine] = end += random.below(900);
        weights[machine] = static_cast<float>(random.unit()) / machines;
        words.push_back({word(2'000), word(60'000), word(900), word(30'000)});
    }
    std::vector<std::uint16_t> times(std::size_t{32} * machines);
    for (std::uint16_t& time : times) time = random.below(900);
    std::vector<float> prices(32);
    for (float& price : prices) price = static_cast<float>(random.below(100));
    const ProfileCosts costs{70};
    const std::uint32_t open = 0xFFFF'FFF0;
    const ProfileLevel level{
        machines,     row,  32,   false, times.data(), prices.data(), node.data(), &costs, &open,    weights.data(),
        words.data(), 0.1F, 0.2F, 4,     0.5F,         800,           0.3F,        22'000, INT32_MAX};
    on_every_target([&] {
        std::vector<BeamChild> children;
        expand_profiles(level, 0, 1, INFINITY, children);
        CHECK(children.size() == 28);
        for (const BeamChild& child : children) CHECK(std::abs(child.rank - plain_rank(level, child.column)) < 8);
    });
}

TEST_CASE("a profile pass that keeps every node finds the best order of its window") {
    Random random{2};
    for (int trial = 0; trial < 40; ++trial) {
        const ShopPointer shop = random_shop(random, random.between(1, 9), random.between(1, 20), trial % 2, 40, true);
        const Sequence start = shuffled(shop->job_count(), random);
        const int length = random.between(1, std::min(5, shop->job_count()));
        const int first = random.between(0, shop->job_count() - length);
        Sequence order = start;
        std::sort(order.begin() + first, order.begin() + first + length);
        Time best = never;
        do {
            best = std::min(best, Simulation{*shop}.makespan(order));
        } while (std::next_permutation(order.begin() + first, order.begin() + first + length));

        const Scored found = pass_over(*shop, {start, first, length, 120, best + 1}).value();
        CHECK(found.makespan == best);
        CHECK(std::equal(start.begin(), start.begin() + first, found.sequence.begin()));
        CHECK_FALSE(pass_over(*shop, {start, first, length, 120, best}));
    }
}

TEST_CASE("a narrow profile pass beats NEH at any size of the times, and is the same on every vector width") {
    Random random{3};
    for (const Time factor : {Time{1}, Time{1'000}, Time{1'000'000'007}}) {
        const ShopPointer shop = random_shop(random, 70, 35, 1, 99, true, factor);
        const Sequence jobs = all_jobs(*shop);
        const Scored found = pass_over(*shop, {jobs, 0, 70, 16}).value();
        Run run{{}, {}};
        CHECK(found.makespan < neh(*shop, run).makespan);
        CHECK(found.makespan == Simulation{*shop}.makespan(found.sequence));
        on_every_target([&] { CHECK(pass_over(*shop, {jobs, 0, 70, 16}).value().sequence == found.sequence); });
    }
}

TEST_CASE("under a heavy idle weight the bound beam improves on NEH in every shop") {
    Random random{4};
    for (int trial = 0; trial < 4; ++trial) {
        const ShopPointer shop = random_shop(random, 100, 30, 1, 99, true);
        Run run{{}, shop->lower_bound()};
        CHECK(beam_pass(*shop, 32, neh(*shop, run).makespan, 20, run).better);
    }
}

}  // namespace
}  // namespace shoplab::flowshop
