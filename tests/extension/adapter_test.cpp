#include "extension/adapter.hpp"

#include "problems/catalog.hpp"
#include "support/support.hpp"

namespace shoplab {
namespace {

TEST_CASE("a user's algorithm reads the job data, keeps its makespans, and is ranked by the cost") {
    Catalog own = catalog();
    const auto try_both = [](api::Search& search) {
        CHECK(search.objective() == "weighted-tardiness");
        CHECK(search.release(1) == 2);
        CHECK(search.due(0) == std::nullopt);
        CHECK(search.due(1) == 9);
        CHECK(search.weight(0) == 10);
        CHECK(search.weight(1) == 25);
        CHECK(search.evaluate(std::vector{0, 1}) == 12);
        CHECK(search.evaluate(std::vector{1, 0}) == 18);
        CHECK(search.cost(std::vector{0, 1}) == 75);
        CHECK(search.cost_lower_bound() == 0);
    };
    add_algorithm(own, {.problem = "flowshop", .name = "both", .solve = try_both});
    const Problem& problem = own.front();
    const InstancePointer instance = problem.read(testing::yaml(R"(
machines: [saw, mill]
objective: weighted-tardiness
jobs: [{processing: [1, 9]}, {processing: [5, 2], release: 2, due: 9, weight: 2.5}]
)"),
                                                  problem.read_options({}));
    const Outcome outcome = testing::solve(problem, *instance, "both", {{.iterations = 1}});
    CHECK(outcome.solution.cost.ticks() == 0);
    CHECK(outcome.makespan == 18);
}

}  // namespace
}  // namespace shoplab
