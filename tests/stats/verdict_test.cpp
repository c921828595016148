#include <cmath>

#include "analysis/exceptions.hpp"
#include "base/random.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

/// Skewed results with ties, on blocks that differ. The first `leaders` treatments are equal, and the rest are far
/// worse and far noisier. Those fail on block 0.
stats::Comparison simulated_comparison(int seed, int blocks, int leaders, int poor) {
    std::vector<double> response;
    stats::Factor treatment{"t"};
    stats::Factor block{"b"};
    for (int level = 0; level < leaders + poor; ++level) {
        Random random{static_cast<std::uint64_t>(seed), static_cast<std::uint64_t>(level)};
        for (int at = level >= leaders ? 1 : 0; at < blocks; ++at) {
            const double noise = -std::log(1 - random.unit());
            response.push_back(std::round(50 * ((at % 3) + (level < leaders ? noise : 5 + (9 * noise)))) / 100);
            const std::array names{std::to_string(level), std::to_string(at)};
            treatment.add(names.data());
            block.add(&names[1]);
        }
    }
    return stats::compare_treatments({response, treatment, block}, 0.05);
}

TEST_CASE("with equal leaders, at most about one headline in twenty claims a winner" *
          doctest::skip(testing::is_slow_build)) {
    constexpr int campaigns = 600;
    for (const auto& [blocks, leaders, poor] : {std::tuple{4, 2, 0}, {10, 2, 0}, {10, 2, 3}, {30, 2, 2}, {20, 4, 1}}) {
        int claims = 0;
        for (int seed = 0; seed < campaigns; ++seed)
            claims += std::ranges::count_if(simulated_comparison(seed, blocks, leaders, poor).rows,
                                            &stats::Comparison::Row::tied) == 1
                          ? 1
                          : 0;
        MESSAGE(blocks, " blocks, ", leaders, " leaders, ", poor, " poor: ", 100.0 * claims / campaigns, "%");
        CHECK(claims < 0.07 * campaigns);
    }
}

TEST_CASE("poor algorithms change no pair's uncorrected p, even where they fail") {
    for (int seed = 0; seed < 50; ++seed) {
        const stats::PairTest alone = *simulated_comparison(seed, 12, 2, 0).rows[1].test;
        const stats::PairTest among = *simulated_comparison(seed, 12, 2, 4).rows[1].test;
        CHECK(alone.wilcoxon.p == among.wilcoxon.p);
        CHECK(alone.t_p == doctest::Approx(among.t_p));
    }
}

TEST_CASE("a pair's t test is Student's") {
    // His sleep data, for which R's t.test gives p = 0.002833.
    CHECK(stats::PairTest{std::vector<double>(10), {1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4}}.t_p * 1000 ==
          doctest::Approx(2.833).epsilon(1e-3));
}

TEST_CASE("a strong interaction is found even if the analysis was not asked for any") {
    for (const bool crosses : {true, false}) {
        stats::Design design{"y", 0, {}, {stats::Factor{"a"}, stats::Factor{"b"}}};
        Random random{1};
        for (unsigned row = 0; row < 80; ++row) {
            const std::array levels{std::to_string(row % 2), std::to_string(row / 2 % 2)};
            design.factors[0].add(levels.data());
            design.factors[1].add(&levels[1]);
            design.response.push_back(random.unit() + (crosses ? (row ^ (row / 2)) % 2 : row % 2));
        }
        CHECK(strong_interaction({design, false, 0.05}).has_value() == crosses);
    }
}

}  // namespace
}  // namespace shoplab::testing
