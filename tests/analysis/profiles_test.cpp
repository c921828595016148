#include "analysis/profiles.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "report/comparison_figures.hpp"
#include "report/race_figures.hpp"
#include "support/made_up_results.hpp"
#include "support/support.hpp"

// The expected values were worked out by hand, except where R is named.
namespace shoplab::testing {
namespace {

/// "1:50 1.1:75".
std::string corners(const Staircase& stairs) {
    std::vector<std::string> parts;
    for (const auto& [x, share] : stairs) parts.push_back(fmt::format("{:.6g}:{:.4g}", x, share));
    return join(parts, " ");
}

/// Means: 100, 110 and 100; 220, 200 and 210; none, 50 and 60; and none at all.
Results with_ties_and_failures() {
    constexpr std::int64_t x = failed_run;
    return made_up_results({{{100, 100}, {100, 120}, {100, x}},
                            {{200, 240}, {200, 200}, {205, 215}},
                            {{x, x}, {50, 50}, {60, 60}},
                            {{x, x}, {x, x}, {x, x}}});
}

TEST_CASE("a performance profile counts ties for each, and an instance without a result for none") {
    const Results results = with_ties_and_failures();
    const Scores scores{results};
    CHECK(corners(performance_profile(scores, 0)) == "1:25 1.1:50");
    CHECK(corners(performance_profile(scores, 1)) == "1:50 1.1:75");
    CHECK(corners(performance_profile(scores, 2)) == "1:25 1.05:50 1.2:75");
    CHECK_CONTAINS(profile_figure(scores)->data, "# c\n1\t25\n1.05\t50\n1.2\t75\n");

    // With a best cost of 0, the distances are of RDI: the means are 12.5 and 75.
    const Results single = made_up_results({{{0, 10}, {40, 20}}}, {objective_named("tardiness")});
    CHECK(corners(performance_profile(Scores{single}, 0)) == "0:100");
    CHECK(corners(performance_profile(Scores{single}, 1)) == "62.5:100");
}

TEST_CASE("a run reaches a target at its first good cost, and a failed run never") {
    const Results results = with_ties_and_failures();
    // Each run has twice its cost after 0.1 s, 4 more than its cost after 0.2 s, and its cost after 0.5 s.
    const TraceSource traces = [&](std::size_t /*configuration*/, const std::vector<std::int64_t>& rows) {
        std::vector<Trace> found;
        for (const std::int64_t row : rows) {
            const std::int64_t last = results.runs.at(row).cost.ticks();
            found.push_back({{0.1, cost(2 * last)}, {0.2, cost(last + 4)}, {0.5, cost(last)}});
        }
        return found;
    };
    // 2% allows 102, 204 and 51.
    CHECK(corners(target_profile(results, 0, 2, traces)) == "0.2:12.5 0.5:37.5");
    CHECK(corners(target_profile(results, 1, 2, traces)) == "0.2:25 0.5:62.5");
    CHECK(corners(target_profile(results, 2, 0, traces)) == "0.5:12.5");
    CHECK(corners(target_profile(results, 2, -1, traces)).empty());
    // The RPDs of c are 0, 2.5, 7.5, 20 and 20.
    CHECK(usual_target(results, {2}) == 8);

    const Results single = made_up_results({{{7, 7, 8, failed_run}}});
    const TraceSource none = [](std::size_t /*configuration*/, const std::vector<std::int64_t>& rows) {
        return std::vector<Trace>(rows.size());
    };
    CHECK(corners(target_profile(single, 0, 0, none)) == "0:50");
}

TEST_CASE("one configuration against another, instance by instance") {
    const Results results = with_ties_and_failures();
    const HeadToHead match{Scores{results}, 0, 2};
    CHECK(std::vector{match.wins, match.ties, match.losses, match.unpaired} == std::vector<std::size_t>{0, 1, 1, 1});
    REQUIRE(match.points.size() == 2);
    CHECK(std::pair{match.points[1].first, match.points[1].second} == std::pair{10.0, 5.0});

    const Results single = made_up_results({{{110}, {100}}});
    CHECK_CONTAINS(versus_figures(Scores{single}).at(0).data, "0\t10\tn3-m2-1\n");
}

TEST_CASE("a critical-difference diagram has mean ranks, and bars over the pairs that are tied") {
    // a and b take turns to win, and tie once. c and d are always third and fourth. The last instance lacks a.
    std::vector<std::vector<std::vector<std::int64_t>>> costs;
    for (std::int64_t index = 0; index < 12; ++index) {
        const std::int64_t lead = index == 0 ? 0 : index % 2 == 0 ? index : -index;
        costs.push_back({{1000}, {1000 + lead}, {1100 + index}, {1200 + (2 * index)}});
    }
    costs.push_back({{failed_run}, {1000}, {1100}, {1200}});
    const Results results = made_up_results(costs);
    const RankDiagram diagram = rank_diagram(recommend(Scores{results}).value(), 0.05, 12).value();
    CHECK(diagram.configurations == std::vector<std::size_t>{1, 0, 2, 3});
    const std::vector ranks{17.5 / 12, 18.5 / 12, 3.0, 4.0};
    for (std::size_t index = 0; index < ranks.size(); ++index)
        CHECK(diagram.mean_ranks[index] == doctest::Approx(ranks[index]));
    CHECK(diagram.ties == std::vector<std::pair<std::size_t, std::size_t>>{{0, 1}});
    // R: qtukey(0.95, 4, Inf) / sqrt(2) * sqrt(4 * 5 / (6 * 12))
    CHECK(diagram.critical_difference == doctest::Approx(1.353999).epsilon(1e-5));

    // On a single instance the seeds are ranked, and with one seed nothing is.
    const Results seeds = made_up_results({{{5, 7, 6}, {6, 7, 5}}});
    const RankDiagram level = rank_diagram(recommend(Scores{seeds}).value(), 0.05, 12).value();
    CHECK(level.mean_ranks == std::vector{1.5, 1.5});
    CHECK(level.ties.size() == 1);
    CHECK_FALSE(rank_diagram(recommend(Scores{made_up_results({{{5}, {6}}})}).value(), 0.05, 12));
}

TEST_CASE("a race's survivors by round, and the values that each round drew") {
    using Fate = RaceRecord::Fate;
    Plan plan = parse_campaign(catalog(),
                               "instances: [{taillard: 1}]\nbudget: {iterations: 1}\n"
                               "algorithms: [{name: ig, parameters: {destruction: [9, 1, 4, 3, 5]}}]",
                               "s.yaml")
                    .plan;
    plan.race = RaceRecord{.sampled = true, .steps = 9, .survivors = {3, 2}, .ending = RaceRecord::Ending::no_budget};
    plan.race->entrants = {{1, 0, 2, Fate::failed}, {1, 0, 5, Fate::outranked}, {1, 0}, {2, 5}, {2, 5, 8, Fate::worse}};
    const std::vector<Figure> figures = race_figures(plan);
    REQUIRE(join(names_of(figures)) == "race, race-rounds, sampled-destruction");
    CHECK_CONTAINS(figures[0].data, "0\t3\n1\t3\n2\t2\n3\t2\n4\t2\n5\t1\n5\t3\n6\t3\n7\t3\n8\t2\n9\t2\n");
    CHECK(figures[1].data == "# raced\n0\t3\n1\t3\n\n\n# newly drawn\n0\t3\n1\t2\n\n\n# survived\n0\t1\n1\t2\n\n\n");
    std::vector<std::string> drawn;
    for (const std::string& line : split(figures[2].data, '\n')) {
        const std::vector<std::string> cells = split(line, '\t');
        if (cells.size() == 3) drawn.push_back(fmt::format("{} in {}", cells[1], std::lround(std::stod(cells[0])) + 1));
    }
    CHECK(join(drawn) == "9 in 1, 1 in 1, 5 in 2, 4 in 1, 3 in 2");
}

}  // namespace
}  // namespace shoplab::testing
