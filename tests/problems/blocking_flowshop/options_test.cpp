#include "problems/blocking_flowshop/factories.hpp"

namespace shoplab::blocking_flowshop {
namespace {

const char* const slow_change = R"(
machines: [a, b]
jobs: [{processing: [1, 1]}, {processing: [9, 1]}]
setups: {b: {initial: [5, 5]}})";

TEST_CASE("blocking-flowshop: under after-setup a job holds its machine until the next is set up") {
    // J1 ends on a at 1, and b is set up at 5. J2 needs a for 9 once J1 has left it.
    const auto early = factory_from(testing::yaml(slow_change));
    const auto late = factory_from(testing::yaml(slow_change), "{transfer: after-setup}");
    CHECK(makespan_of(early->decode({0, 1})) == 11);
    CHECK(makespan_of(late->decode({0, 1})) == 15);
    CHECK(late->digest() != early->digest());
    CHECK(early->check(late->decode({0, 1})).empty());

    Schedule hasty = early->decode({0, 1});
    CHECK_CONTAINS(late->check(hasty).at(0), "J1 step 1 leaves at 1, but the next machine is not set up until 5");
    for (Operation& operation : hasty) operation.leave.reset();
    CHECK_CONTAINS(late->check(hasty).at(0), "J2 step 1 starts while J1 holds the machine, until 5");
}

TEST_CASE(
    "blocking-flowshop: under after-setup every algorithm gives a checked schedule, and the searches the optimum") {
    const Problem blocking = problem();
    Random random{11};
    for (int solved = 0; solved < 60;) {
        const auto factory = random_factory(random, random.between(1, 6), random.between(1, 5), random.between(1, 3));
        if (factory->transfer() != Transfer::after_setup) continue;
        ++solved;
        const Time optimum = brute_force(*factory);
        CHECK(factory->lower_bound().ticks() <= optimum);
        for (const Algorithm& algorithm : blocking.algorithms) {
            const Time found =
                testing::solve(blocking, *factory, algorithm.name, {{.iterations = 500}}).solution.cost.ticks();
            CHECK((algorithm.name == "auto" || algorithm.name == "ig" ? found == optimum : found >= optimum));
        }
    }
}

TEST_CASE("blocking-flowshop: the option setups gives the same jobs set-ups of each level") {
    const Node document = generated("{jobs: 12, setups: high}")->to_node();
    const auto own = factory_from(document);
    for (const auto& [level, most] : {std::pair{"none", 0}, {"low", 20}, {"medium", 50}, {"high", 120}}) {
        const std::string options = std::string{"{setups: "} + level + "}";
        const auto factory = factory_from(document, options);
        CHECK(std::equal(factory->times(0), factory->times(12), own->times(0)));
        Time longest = 0;
        for (int job = 0; job < 12; ++job) {
            for (int previous = 0; previous <= 12; ++previous)
                longest = std::max(longest, factory->setup(previous, job, 0));
        }
        CHECK(longest <= most);
        CHECK(longest >= most * 9 / 10);
        const Settings settings{problem().generator, testing::yaml("{jobs: 12}")};
        CHECK(problem().make(settings, 1, problem().read_options(testing::yaml(options)))->digest() ==
              factory->digest());
    }
}

}  // namespace
}  // namespace shoplab::blocking_flowshop
