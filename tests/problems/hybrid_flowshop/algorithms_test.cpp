#include <set>

#include "plants.hpp"
#include "problems/hybrid_flowshop/generator.hpp"
#include "problems/hybrid_flowshop/problem.hpp"
#include "problems/hybrid_flowshop/starts.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

Solution solve(const Plant& plant, const std::string& algorithm, std::int64_t iterations,
               const std::string& settings = "{}", int threads = 1) {
    static const Problem hybrid = problem();
    return testing::solve(hybrid, plant, algorithm, {.budget = {iterations}, .threads = threads}, settings).solution;
}

// Total processing times 3, 9, 4, 8, 5, 6. The mean set-up is 1 in A, 4 in B and 0 in P.
const char* const three_families = R"(
machines: [M1, M2]
families: [{name: A, route: [M1, M2]}, {name: B, route: [M1, M2]}, {name: P, route: [M1, M2], priority: 1}]
jobs:
  - {family: A, processing: {M1: 1, M2: 2}, setup: {M1: 1}}
  - {family: A, processing: {M1: 4, M2: 5}, setup: {M1: 1}}
  - {family: B, processing: {M1: 2, M2: 2}, setup: {M1: 2, M2: 2}}
  - {family: B, processing: {M1: 4, M2: 4}, setup: {M1: 2, M2: 2}}
  - {family: P, processing: {M1: 4, M2: 1}}
  - {family: P, processing: {M1: 3, M2: 3}}
)";

/// The different orders among many draws.
std::set<std::vector<int>> draws(const Plant& plant, Rule rule, int max_run) {
    StartOrders orders{plant, rule, {.beta = default_beta}, max_run};
    Run run{{}, Cost{}};
    Random random{4};
    std::set<std::vector<int>> seen;
    std::vector<int> order;
    for (int draw = 0; draw < 2000; ++draw) {
        REQUIRE(orders.draw(order, random, run));
        require_permutation(order, plant.job_count());
        seen.insert(order);
    }
    return seen;
}

TEST_CASE("hybrid: the published rules sort as the paper says") {
    const auto plant = plant_from(three_families);
    CHECK(solve(*plant, "fifo", 1).encoding == Encoding{0, 1, 2, 3, 4, 5});
    CHECK(solve(*plant, "br-fifo", 1).encoding == Encoding{0, 1, 2, 3, 4, 5});
    CHECK(solve(*plant, "br-neh", 50, "{beta: 1}").encoding == Encoding{1, 3, 5, 4, 2, 0});
    CHECK(solve(*plant, "stneh", 1).encoding == Encoding{5, 4, 3, 2, 1, 0});
    CHECK(solve(*plant, "br-stneh", 1).encoding == Encoding{5, 4, 3, 2, 1, 0});
    CHECK(solve(*plant, "br-stneh", 50, "{beta: 1, max_run: 1}").encoding == Encoding{5, 4, 3, 2, 1, 0});
}

TEST_CASE("hybrid: BR-STNEH keeps the priority family in front, and max_run limits its runs") {
    const auto plant = plant_from(three_families);
    const auto mixed = draws(*plant, Rule::stneh, 1);
    CHECK(mixed.size() == 24);  // Every order of the other four jobs.
    for (const auto& order : mixed) CHECK((order[0] == 5 && order[1] == 4));
    // Two orders of the families, and two within each.
    CHECK(draws(*plant, Rule::stneh, 1'000'000).size() == 8);
    CHECK(draws(*plant, Rule::neh, 1).size() > 300);
}

TEST_CASE("hybrid: the searches meet brute force on small plants") {
    Random random{5};
    for (int trial = 0; trial < 60; ++trial) {
        const auto plant = random_plant({}, random);
        const Time best = brute_force(*plant);
        CHECK(solve(*plant, "auto", 50).cost.ticks() == best);
        CHECK(solve(*plant, "br-fifo", 5000, "{beta: 0}").cost.ticks() == best);
        CHECK(solve(*plant, "br-neh", 5000, "{beta: 0}").cost.ticks() == best);
        // STNEH cannot reach every order.
        const Time biased = solve(*plant, "br-stneh", 100, "{max_run: 2}").cost.ticks();
        CHECK(biased >= best);
        CHECK(biased <= solve(*plant, "stneh", 1).cost.ticks());
    }
}

TEST_CASE("hybrid: auto improves on the published rules") {
    const auto plant = read_plant(generate_plant(60, 1), Dispatch::priority);
    const Time searched = solve(*plant, "auto", 5).cost.ticks();
    for (const char* rule : {"br-fifo", "br-neh", "br-stneh"}) CHECK(searched < solve(*plant, rule, 6000).cost.ticks());
}

TEST_CASE("hybrid: the thread count changes no result") {
    const auto plant = read_plant(generate_plant(40, 2), Dispatch::priority);
    for (const char* rule : {"br-fifo", "br-neh", "br-stneh"}) {
        CHECK(solve(*plant, rule, 300, "{}", 1).encoding == solve(*plant, rule, 300, "{}", 3).encoding);
    }
    for (const char* settings : {"{}", "{searches: 3}"}) {
        CHECK(solve(*plant, "auto", 7, settings, 1).encoding == solve(*plant, "auto", 7, settings, 3).encoding);
    }
}

TEST_CASE("hybrid: every algorithm returns a schedule when it has no time at all") {
    const Problem hybrid = problem();
    const auto plant = read_plant(generate_plant(100, 3), Dispatch::fifo);
    for (const Algorithm& algorithm : hybrid.algorithms) {
        const Outcome outcome = testing::solve(hybrid, *plant, algorithm.name, {.budget = {.seconds = 1e-9}});
        CHECK(outcome.solution.encoding.size() == 100);
    }
}

TEST_CASE("hybrid: auto stops at the lower bound") {
    const auto plant = plant_from(R"(
machines: [M1]
families: [{name: A, route: [M1]}]
jobs: [{family: A, processing: {M1: 2}, setup: {M1: 1}}, {family: A, processing: {M1: 3}, setup: {M1: 1}}]
)");
    const Solution solution = solve(*plant, "auto", 1000);
    CHECK(solution.cost.ticks() == 6);
    CHECK(solution.lower_bound.ticks() == 6);
    CHECK(solution.iterations == 0);
}

}  // namespace
}  // namespace shoplab::hybrid_flowshop
