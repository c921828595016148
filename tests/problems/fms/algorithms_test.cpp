#include "problems/fms/algorithms.hpp"

#include "io/csv.hpp"
#include "io/document.hpp"
#include "io/process.hpp"
#include "io/table_file.hpp"
#include "problems/fms/interleaving.hpp"
#include "problems/fms/requests.hpp"

namespace shoplab::fms {
namespace {

/// With `most_sheets` of 0, on requests of any shape.
void require_enumerated_optimum(const std::string& algorithm, int trials, int most_sheets) {
    Random random{3};
    int impossible = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const int jobs = random.between(1, std::max(1, most_sheets));
        const auto request = most_sheets == 0 ? small_request(trial % 4, random)
                             : trial % 5 == 4 ? generated(trial % 2 == 0 ? "RA" : "RB", std::to_string(jobs), trial)
                                              : random_request(jobs, trial % 5, random);
        CAPTURE(to_yaml(request->to_node()));
        const Time optimum = enumerated_optimum(*request);
        const Outcome outcome = attempt(*request, algorithm);
        CAPTURE(outcome.message);
        if (optimum == never) {
            ++impossible;
            REQUIRE(outcome.status == status::no_schedule);
            CHECK_CONTAINS(outcome.message, "in conflict");
            CHECK(outcome.message.find("may exist") == std::string::npos);
        } else {
            REQUIRE(outcome.status == status::ok);
            REQUIRE(outcome.solution.cost.ticks() == optimum);
            REQUIRE(outcome.solution.lower_bound.ticks() == optimum);
            REQUIRE(request->lower_bound().ticks() <= optimum);
        }
    }
    CHECK(impossible > trials / 40);
    CHECK(impossible < trials / 2);
}

TEST_CASE("auto proves the optimum that an enumeration of all interleavings finds") {
    require_enumerated_optimum("auto", testing::trials(600), 8);
    require_enumerated_optimum("auto", testing::trials(600), 0);
}

TEST_CASE("mip proves the optimum that an enumeration of all interleavings finds") {
    if (!find_program("cbc")) return testing::skip("cbc is not installed");
    require_enumerated_optimum("mip", 100, 7);
    require_enumerated_optimum("mip", 60, 0);
}

TEST_CASE("the printer's heuristics always find a schedule, and auto is no worse than theirs") {
    Random random{4};
    for (int trial = 0; trial < 60; ++trial) {
        const auto request =
            random_request(random.between(1, 60), 0, random, trial % 2 == 0 ? Shape::duplex : Shape::simplex);
        CAPTURE(to_yaml(request->to_node()));
        if (!request->conflict().empty()) continue;
        const Time best = solve(*request, "auto", "{}", 3).solution.cost.ticks();
        CHECK(best <= solve(*request, "bhcs").solution.cost.ticks());
        CHECK(best <= solve(*request, "md-bhcs").solution.cost.ticks());
        solve(*request, "hcs");
        CHECK(solve(*request, "beam", "{width: 1}").solution.cost.ticks() <=
              solve(*request, "bhcs").solution.cost.ticks());
        solve(*request, "md-bhcs", "{k: 1}");
        CHECK(solve(*request, "bhcs", "{committed: begin}").solution.measures.size() == 2);
    }
}

TEST_CASE("on small requests of any shape, each heuristic finds a checked schedule if there is one") {
    Random random{7};
    int solved = 0;
    for (int trial = 0; trial < 600; ++trial) {
        const auto request = small_request(trial % 4, random);
        CAPTURE(to_yaml(request->to_node()));
        const Time optimum = enumerated_optimum(*request);
        for (const Heuristic& heuristic : heuristics()) {
            REQUIRE(is_refused(*request, heuristic.name) ==
                    (heuristic.name != "beam" && request->line().pass_count() > 2));
            if (is_refused(*request, heuristic.name)) continue;
            const Outcome outcome = attempt(*request, heuristic.name);
            REQUIRE_MESSAGE(outcome.status == (optimum == never ? status::no_schedule : status::ok), outcome.message);
            REQUIRE(outcome.solution.cost.ticks() >= optimum);
            solved += outcome.ok() ? 1 : 0;
        }
    }
    CHECK(solved > 1000);
}

TEST_CASE("each heuristic finds a schedule wherever the sheets can go one by one") {
    Random random{5};
    int possible = 0;
    for (int trial = 0; trial < 150; ++trial) {
        const auto request = random_request(random.between(10, 30), 4, random, static_cast<Shape>(trial % 3));
        CAPTURE(to_yaml(request->to_node()));
        if (solution_of(*request, one_by_one(*request)).cost.ticks() == never) continue;
        ++possible;
        for (const char* algorithm : {"hcs", "bhcs", "md-bhcs", "beam", "auto"}) {
            if (!is_refused(*request, algorithm)) solve(*request, algorithm, "{}", 2);
        }
    }
    CHECK(possible > 50);
}

TEST_CASE("after a dead end, a heuristic backs off and then fills the loop again") {
    const auto request = request_of(R"(
route: [print, print]
types:
  - {name: a, processing: [1, 9], travel: [13], deadline: [20]}
  - {name: b, processing: [4, 6], travel: [38]}
  - {name: c, processing: [8, 4], travel: [34], deadline: [57]}
changeover: {print: 6}
default_setup: 4
jobs: [a, a, b, a, c, a, a, {type: b, count: 100}]
constraints: [{from: [J4, 1], to: [J5, 2], deadline: 75}])");
    REQUIRE(construct(*request, bhcs_strategy({}), [] { return false; }).cost.ticks() == never);
    CHECK(solve(*request, "bhcs").solution.cost.ticks() < solution_of(*request, one_by_one(*request)).cost.ticks() / 2);
}

TEST_CASE("with three passes, beam and auto keep the loop full") {
    for (const char* category : {"H", "RA", "BB"}) {
        const auto request = generated(category, "80", 2, "{passes: 3, simplex: 0.05}");
        const Time beam = solve(*request, "beam").solution.cost.ticks();
        CHECK(beam < request->lower_bound().ticks() * 3 / 2);
        CHECK(solve(*request, "auto", "{}", 4).solution.cost.ticks() < request->lower_bound().ticks() * 3 / 2);
    }
}

TEST_CASE("the printer's cases have their right values") {
    for (const auto& [name, optimum] : {std::pair<const char*, Time>{"travel-in-setup-times.xml", 1070},
                                        {"lag-between-jobs.xml", 1080},
                                        {"dead-end.yaml", 33}}) {
        const auto request = printer_case(name);
        CHECK(solve(*request, "auto").solution.cost.ticks() == optimum);
        for (const Heuristic& heuristic : heuristics())
            CHECK(solve(*request, heuristic.name).solution.cost.ticks() >= optimum);
    }
    const auto three = printer_case("three-passes.yaml");
    CHECK(solve(*three, "auto").solution.cost.ticks() == enumerated_optimum(*three));
    CHECK_CONTAINS(printer().algorithm(Node::string("bhcs")).refuses(*three), "this route has 3 on 'print'");
}

TEST_CASE("the weights of bhcs decide between an early pass and a full loop") {
    // J1 could return at 6, after two more first passes. Each further one delays it by 2, which its deadline allows
    // twice.
    const auto request = request_of(R"(
route: [print, print]
types: [{name: a, processing: [2, 2], travel: [4], deadline: [10]}]
jobs: [{type: a, count: 8}])");
    for (const char* algorithm : {"bhcs", "hcs"}) {
        const auto first_decision = [&](const char* weights) {
            return solve(*request, algorithm, weights).solution.encoding.front();
        };
        CHECK(first_decision("{past_weight: 1, committed_weight: 0, future_weight: 0.01}") == 2);
        CHECK(first_decision("{past_weight: 0, committed_weight: 0, future_weight: 1}") == 4);
    }
}

TEST_CASE("a beam along a guide never loses it") {
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
        const auto request =
            seed > 8 ? generated("BB", "20", seed, "{passes: 3}")
                     : generated(seed % 2 == 0 ? "BB" : "RB", "drawn", seed, seed > 6 ? "{simplex: 0.2}" : "{}");
        const Solution guide = solve(*request, seed > 8 ? "beam" : "md-bhcs").solution;
        const auto strategy = [&](int radius) {
            return beam_strategy({.width = 1, .guide = {*request, guide.encoding}, .radius = radius});
        };
        if (seed <= 8) CHECK(construct(*request, strategy(0), [] { return false; }).encoding == guide.encoding);
        CHECK(construct(*request, strategy(3), [] { return false; }).cost.ticks() <= guide.cost.ticks());
    }
}

TEST_CASE("auto gives the same interleaving on any number of threads") {
    const auto request = generated("BB", "60", 1);
    const auto interleaving = [&](int threads) {
        const RunSetup setup{.budget = {.iterations = 14}, .threads = threads};
        return testing::solve(printer(), *request, "auto", setup, "{searches: 3}").solution.encoding;
    };
    CHECK(interleaving(1) == interleaving(3));
}

TEST_CASE("on the reference requests md-bhcs matches the authors', and auto beats it") {
    const Csv reference = read_csv(testing::source_path("instances/published/van-pinxten-scheduler.csv"));
    double md_bhcs = 0;
    double best = 0;
    for (const Csv::Row& row : reference.rows) {
        const auto request =
            read_request(read_document(testing::source_path("instances/printer-requests/" + row.cells[0] + ".yaml")));
        const Time theirs = std::stoll(row.cells[reference.column("best_known")]);
        md_bhcs += percent_above(solve(*request, "md-bhcs").solution.cost, Cost{theirs}) / 30;
        best += percent_above(solve(*request, "auto", "{}", 4).solution.cost, Cost{theirs}) / 30;
    }
    CHECK(md_bhcs <= 1);
    CHECK(best <= -3);
}

}  // namespace
}  // namespace shoplab::fms
