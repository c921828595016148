#include "problems/fms/algorithms.hpp"

#include "io/csv.hpp"
#include "io/document.hpp"
#include "io/process.hpp"
#include "problems/fms/requests.hpp"

namespace shoplab::fms {
namespace {

void require_enumerated_optimum(const std::string& algorithm, int trials, int most_sheets) {
    Random random{3};
    int impossible = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const int jobs = random.between(1, most_sheets);
        const auto request = trial % 5 == 4 ? generated(trial % 2 == 0 ? "RA" : "RB", std::to_string(jobs), trial)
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
        }
    }
    CHECK(impossible > trials / 40);
    CHECK(impossible < trials / 2);
}

TEST_CASE("auto proves the optimum that an enumeration of all interleavings finds") {
    require_enumerated_optimum("auto", 600, 8);
}

TEST_CASE("mip proves the optimum that an enumeration of all interleavings finds") {
    if (!find_program("cbc")) return testing::skip("cbc is not installed");
    require_enumerated_optimum("mip", 100, 7);
}

TEST_CASE("the printer's heuristics always find a schedule, and auto is no worse than theirs") {
    Random random{4};
    for (int trial = 0; trial < 60; ++trial) {
        const auto request = random_request(random.between(1, 60), 0, random);
        CAPTURE(to_yaml(request->to_node()));
        const Time best = solve(*request, "auto", "{}", 3).solution.cost.ticks();
        CHECK(best <= solve(*request, "bhcs").solution.cost.ticks());
        CHECK(best <= solve(*request, "md-bhcs").solution.cost.ticks());
        solve(*request, "hcs");
        solve(*request, "beam", "{width: 1}");
        solve(*request, "md-bhcs", "{k: 1}");
        CHECK(solve(*request, "bhcs", "{committed: begin}").solution.measures.size() == 2);
    }
}

TEST_CASE("constraints between jobs may stop a heuristic, but never get past it") {
    Random random{5};
    int solved = 0;
    for (int trial = 0; trial < 60; ++trial) {
        const auto request = random_request(random.between(10, 30), 3, random);
        for (const char* algorithm : {"hcs", "bhcs", "md-bhcs", "beam", "auto"}) {
            const Outcome outcome = attempt(*request, algorithm, 2);
            solved += outcome.ok() ? 1 : 0;
            REQUIRE_MESSAGE((outcome.ok() || outcome.status == status::no_schedule), outcome.message);
        }
    }
    CHECK(solved > 150);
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
        const auto request = generated(seed % 2 == 0 ? "BB" : "RB", "drawn", seed);
        const Solution guide = solve(*request, "md-bhcs").solution;
        const auto strategy = [&](int radius) {
            return beam_strategy({.width = 1, .guide = guide.encoding, .radius = radius});
        };
        CHECK(construct(*request, strategy(0), [] { return false; }).encoding == guide.encoding);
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
    const auto folder = testing::shared_data("printer");
    if (!folder) return;
    const Csv reference = read_csv(*folder / "reference.csv");
    double md_bhcs = 0;
    double best = 0;
    for (const Csv::Row& row : reference.rows) {
        const auto request = read_request(read_document(*folder / "requests" / (row.cells[0] + ".json")));
        const Time theirs = std::stoll(row.cells[reference.column("md_bhcs_k20")]);
        md_bhcs += percent_above(solve(*request, "md-bhcs").solution.cost, Cost{theirs}) / 30;
        best += percent_above(solve(*request, "auto", "{}", 4).solution.cost, Cost{theirs}) / 30;
    }
    CHECK(md_bhcs <= 1);
    CHECK(best <= -3);
}

}  // namespace
}  // namespace shoplab::fms
