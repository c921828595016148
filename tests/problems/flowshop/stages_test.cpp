// The stage evaluator against the simulation, and the annealing on it.
#include <map>

#include "problems/flowshop/shops.hpp"
#include "problems/flowshop/stage_evaluator.hpp"

namespace shoplab::flowshop {
namespace {

Ending simulated_ending(const FlowShop& shop, const Sequence& sequence) {
    std::map<std::pair<int, int>, Time> ends;
    Ending ending;
    for (const Operation& operation : Simulation{shop}.schedule(sequence)) {
        Time& end = ends[{operation.machine, operation.unit}];
        end = std::max(end, operation.end);
        ending.makespan = std::max(ending.makespan, end);
    }
    for (const auto& [server, end] : ends) ending.server_ends += end;
    return ending;
}

void check_some_blocks(const FlowShop& shop, StageEvaluator& evaluator, Random& random) {
    const int last = shop.job_count() - 1;
    for (int block = 0; block < 3; ++block) {
        const int first = random.between(0, last);
        evaluator.settle(first);
        StageEvaluator::Moves moves;
        for (Move& move : moves)
            move = {random.between(first, last), random.between(first, last), random.below(2) == 0};
        StageEvaluator::Endings expected;
        for (int lane = 0; lane < StageEvaluator::block; ++lane) {
            Sequence moved = evaluator.sequence();
            moves[lane].apply(moved.begin());
            expected[lane] = simulated_ending(shop, moved);
        }
        on_every_target([&] { CHECK(evaluator.evaluate(moves) == expected); });
        evaluator.apply(moves.front());
    }
}

TEST_CASE("the stage evaluator gives what the simulation gives, with ties, loops, empty operations and huge times") {
    Random random{1};
    int planned = 0;
    for (int trial = 0; trial < 200; ++trial) {
        INFO(trial);
        const ShopPointer shop =
            random_shop(random, random.between(1, 18), random.between(1, 5), trial % 3 == 0 ? 0 : 1,
                        trial % 2 == 0 ? 4 : 99, false, trial % 5 == 0 ? 100'000'007 : 1);
        const std::optional<StagePlan> plan = plan_stages(*shop);
        if (!plan) continue;
        ++planned;
        StageEvaluator evaluator{*shop, *plan};
        evaluator.assign(shuffled(shop->job_count(), random));
        check_some_blocks(*shop, evaluator, random);
    }
    CHECK(planned > 140);
}

TEST_CASE("a route is cut into single machines and whole loops") {
    const StagePlan plan = plan_stages(*named_shop("ta001", "{servers: 2, loop: true}")).value();
    REQUIRE(plan.stages.size() == 4);
    CHECK(plan.stages[2].steps == 4);
    CHECK(plan.stages[2].servers == 3);
    CHECK(plan.pipeline == 2);
    CHECK_FALSE(plan.wide);
    CHECK_FALSE(plan_stages(*from_yaml("{machines: [a, b], route: [a, b, a], jobs: [{processing: [1, 0]}]}")));
}

TEST_CASE("annealing meets the bounds of Juan's table where they are tight") {
    for (const auto& [name, bound] : {std::pair{"ta004", 2188}, {"ta008", 2160}, {"ta014", 2270}}) {
        const ShopPointer shop = named_shop(name, "{servers: 2, loop: true}");
        CHECK(testing::solve(the_problem(), *shop, "auto", {{2000}}).solution.cost.ticks() == bound);
    }
}

}  // namespace
}  // namespace shoplab::flowshop
