#include "stats/analysis.hpp"

#include <cmath>
#include <numbers>

#include "analysis/table_design.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "report/analysis_page.hpp"
#include "report/analysis_tables.hpp"
#include "support/support.hpp"

namespace shoplab::stats {
namespace {

/// Rows are separated by spaces. Also requires that no output has a NaN.
Analysis analysed(const std::string& rows, const std::string& factors, const std::string& block = "",
                  bool interactions = false) {
    std::vector<std::string> warnings;
    Analysis analysis{read_design(parse_csv(replace_all(rows, " ", "\n"), {}), "y", split(factors, ','),
                                  block.empty() ? std::vector<std::string>{} : std::vector{block}, warnings),
                      interactions, 0.05};
    for (const std::string& word :
         words_of(lower_case(analysis_page(analysis, "").to_text() + analysis_to_json(analysis)))) {
        CHECK_FALSE((word.starts_with("nan") || word.starts_with("-nan") || word.starts_with("inf")));
    }
    return analysis;
}

double normal(Random& random) {
    const double radius = std::sqrt(-2 * std::log(1 - random.unit()));
    return radius * std::cos(2 * std::numbers::pi * random.unit());
}

/// Three levels of A by two of B in twelve blocks, with noise and block effects alone.
Design without_effects(Random& random, double missing, bool skewed = false) {
    Design design{"y", 0, {}, {Factor{"A"}, Factor{"B"}}, Factor{"block"}};
    for (int row = 0; row < 3 * 2 * 12; ++row) {
        if (row >= 12 && random.unit() < missing) continue;
        const std::vector<std::string> levels{std::to_string(row % 3), std::to_string(row % 2),
                                              std::to_string(row / 6)};
        design.factors[0].add(&levels[0]);
        design.factors[1].add(&levels[1]);
        design.block->add(&levels[2]);
        design.response.push_back(design.block->codes.back() +
                                  (skewed ? std::exp(2 * normal(random)) : normal(random)));
    }
    return design;
}

TEST_CASE("without an effect, about 5% of the tests reject at 0.05") {
    constexpr int trials = 2'000;
    Random random{1};
    std::vector<int> rejections(4);
    for (int trial = 0; trial < trials; ++trial) {
        const Design design = without_effects(random, trial % 2 == 0 ? 0 : 0.2);
        const Anova anova = compute_anova(design, true, std::nullopt);
        const CompleteBlocks table{design.response, design.factors[0], *design.block};
        const std::vector<double> p_values{*anova.rows[0].p, *anova.rows[3].p, friedman_test(table.samples).p,
                                           wilcoxon_test(table.samples[0], table.samples[1]).p};
        for (std::size_t test = 0; test < p_values.size(); ++test) rejections[test] += p_values[test] <= 0.05 ? 1 : 0;
    }
    MESSAGE("of 2000, main effect ", rejections[0], ", interaction ", rejections[1], ", Friedman ", rejections[2],
            ", Wilcoxon ", rejections[3]);
    for (const int count : rejections) CHECK(std::abs(count - (trials / 20)) <= 30);  // Three standard errors.
}

TEST_CASE("a level that looks misspelt gets a warning, and the header may have any case") {
    std::vector<std::string> warnings;
    read_design(parse_csv("a,Y\nsaw,1\nsaw,2\nSaw,3\nmill,4\nmill,5\n", {}), "y", {"A"}, {}, warnings);
    CHECK_CONTAINS(join(warnings), "'saw' and 'Saw' count as two levels of A");
    CHECK_CONTAINS(join(warnings), "misspelt: 'Saw'.");
}

TEST_CASE("a one-way table worked by hand") {
    // Means 2 and 5, so 6 * 1.5^2 = 13.5 between, and 2 + 2 within.
    const Analysis analysis = analysed("A,y a,1 a,2 a,3 b,4 b,5 b,6", "A");
    CHECK(analysis.anova.rows[0].sum_sq == doctest::Approx(13.5));
    CHECK(*analysis.anova.rows[0].f == doctest::Approx(13.5));
    CHECK(*analysis.anova.rows[0].partial_eta_sq == doctest::Approx(13.5 / 17.5));
    const LevelMean& second = analysis.anova.means[0].levels[1];
    CHECK(second.mean == doctest::Approx(5));
    CHECK(*second.lsd == doctest::Approx(2.776445 * std::sqrt(2.0 / 3) / 2));  // t(0.975, 4)
    CHECK(*second.hsd == doctest::Approx(*second.lsd));
}

TEST_CASE("what cannot be tested is explained") {
    CHECK_CONTAINS(join(analysed("A,y a,0.1 a,0.1 b,0.1 b,0.1", "A").notes), "all values are equal");
    CHECK_CONTAINS(join(analysed("A,y a,0.1 a,0.1 b,0.7 b,0.7", "A").notes), "fits exactly");
    CHECK_CONTAINS(join(analysed("A,B,y a,c,1 a,d,2 b,c,4 b,d,9", "A,B", "", true).notes), "No degree of freedom");
    CHECK_CONTAINS(analysed("A,B,y a,c,1 a,c,2 b,c,4 b,c,9", "A,B").anova.rows[1].remark, "one level");
    const Analysis aliased = analysed("A,B,y a,c,1 a,c,2 b,d,4 b,d,9", "A,B");
    CHECK(aliased.anova.rows[0].df == 0);
    CHECK_FALSE(aliased.anova.rows[0].f);
    CHECK_CONTAINS(aliased.anova.rows[1].remark, "aliased");
    CHECK(analysed("A,B,y a,,1 a,,2 b,,4 b,,9", "A,B", "", true).anova.rows[0].df == 1);
}

TEST_CASE("a conditional factor is tested where it applies, and its parent at its mean") {
    // B's means are 2 and 6, which gives 4 * 2^2 = 16. A's are 4 and 10, which gives 4 * 2 / 6 * 6^2 = 48.
    const Analysis analysis = analysed("A,B,y g,1,1 g,1,3 g,2,5 g,2,7 t,,9 t,,11", "A,B");
    CHECK(analysis.anova.rows[0].sum_sq == doctest::Approx(48));
    CHECK(analysis.anova.rows[1].sum_sq == doctest::Approx(16));
    CHECK(analysis.anova.means[1].levels[1].mean == doctest::Approx(6));
    CHECK_CONTAINS(join(analysis.notes), "B applies only at some levels of A");
}

TEST_CASE("a feature of the blocks takes its share from them") {
    // The blocks' means are 1, 3, 6 and 10: 8 * 3^2 = 72 for the size, and 2 * (1 + 1 + 4 + 4) = 20 left.
    const Analysis analysis =
        analysed("A,n,i,y a,5,p,0 b,5,p,2 a,5,q,3 b,5,q,3 a,9,r,5 b,9,r,7 a,9,s,8 b,9,s,12", "A,n", "i");
    CHECK(analysis.anova.rows[1].sum_sq == doctest::Approx(72));
    CHECK(analysis.anova.rows[2].sum_sq == doctest::Approx(20));
    CHECK(analysis.anova.rows[2].df == 2);
    CHECK(analysis.anova.residual().df == 3);
}

TEST_CASE("the comparison keeps the near best, and uses only complete blocks") {
    const Analysis analysis =
        analysed("A,i,y a,1,1.0 b,1,1.2 c,1,5 a,2,2.1 b,2,2.0 c,2,6.3 a,3,3.0 b,3,3.1 c,3,6.9 c,4,0", "A", "i");
    const Comparison& comparison = *analysis.comparison;
    CHECK(comparison.blocks == 3);
    CHECK(analysis.treatments->levels[comparison.rows[0].treatment] == "a");
    CHECK(comparison.rows[1].tied());
    CHECK_FALSE(comparison.rows[2].tied());
}

TEST_CASE("skewed residuals send the reader to the rank tests") {
    Random random{2};
    CHECK_CONTAINS(Analysis(without_effects(random, 0), false, 0.05).check->verdict(true), "can be trusted");
    CHECK_CONTAINS(Analysis(without_effects(random, 0, true), false, 0.05).check->verdict(true),
                   "trust the rank tests");
}

}  // namespace
}  // namespace shoplab::stats
