#include <fmt/format.h>

#include "base/text.hpp"
#include "plants.hpp"
#include "problems/hybrid_flowshop/evaluator.hpp"
#include "problems/hybrid_flowshop/generator.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

/// Requires that the evaluator and the checker agree with the simulation, and returns its schedule.
Schedule agreed_schedule(const Plant& plant, Evaluator& evaluator, const std::vector<int>& order) {
    Schedule schedule = plant.decode(order);
    REQUIRE(evaluator.makespan(order) == makespan_of(schedule));
    for (const Operation& operation : schedule) {
        if (operation.step + 1 == plant.step_count(operation.job)) {
            REQUIRE(evaluator.completion(operation.job) == operation.end);
        }
    }
    REQUIRE(join(plant.check(schedule)) == "");
    return schedule;
}

/// What a machine does, as "job start-end, ...". The jobs enter in `order`, or else in file order.
std::string timeline(const std::string& text, int machine, Dispatch dispatch = Dispatch::priority,
                     const std::vector<int>& order = {}) {
    const auto plant = plant_from(text, dispatch);
    Evaluator evaluator{*plant};
    Schedule schedule = agreed_schedule(*plant, evaluator, order.empty() ? file_order(*plant) : order);
    std::ranges::stable_sort(schedule, {}, &Operation::start);
    const Shop& shop = plant->shop();
    std::vector<std::string> parts;
    for (const Operation& operation : schedule) {
        if (operation.machine != machine) continue;
        parts.push_back(fmt::format("{} {}-{}", shop.jobs[operation.job], shop.scale.format(operation.start),
                                    shop.scale.format(operation.end)));
    }
    return join(parts);
}

TEST_CASE("hybrid rule 1: the first machine keeps the entry order, and other routes begin at time 0") {
    const std::string text = R"(
machines: [M1, M2]
families: [{name: low, route: [M1, M2]}, {name: high, route: [M1, M2], priority: 1}, {name: side, route: [M2]}]
jobs:
  - {name: a, family: low, processing: {M1: 2, M2: 1}}
  - {name: b, family: high, processing: {M1: 3, M2: 1}}
  - {name: c, family: low, processing: {M1: 4, M2: 1}}
  - {name: d, family: side, processing: {M2: 3}}
)";
    CHECK(timeline(text, 0) == "a 0-2, b 2-5, c 5-9");
    CHECK(timeline(text, 1) == "d 0-3, a 3-4, b 5-6, c 9-10");
    CHECK(timeline(text, 0, Dispatch::priority, {2, 0, 1, 3}) == "c 0-4, a 4-6, b 6-9");
}

TEST_CASE("hybrid rule 1: a batch machine that comes first fills in entry order") {
    CHECK(timeline(R"(
machines: [{name: oven, batch: 2}]
families: [{name: low, route: [oven]}, {name: high, route: [oven], priority: 1}]
jobs:
  - {name: a, family: low, processing: {oven: 2}}
  - {name: b, family: low, processing: {oven: 3}}
  - {name: c, family: high, processing: {oven: 4}}
)",
                   0) == "a 0-3, b 0-3, c 3-7");
}

TEST_CASE("hybrid rule 2: a job that arrives as the machine falls free is in the choice") {
    // M2 ends a at 5. By then b has waited since 2, and c comes at exactly 5.
    CHECK(timeline(R"(
machines: [M1, M2]
families: [{name: low, route: [M1, M2]}, {name: high, route: [M1, M2], priority: 1}]
jobs:
  - {name: a, family: low, processing: {M1: 1, M2: 4}}
  - {name: b, family: low, processing: {M1: 1, M2: 1}}
  - {name: c, family: high, processing: {M1: 3, M2: 2}}
)",
                   1) == "a 1-5, c 5-7, b 7-8");
}

TEST_CASE("hybrid rule 2: simultaneous arrivals go by priority, then by entry position") {
    const std::string text = R"(
machines: [M1, M2, M3, M4]
families: [{name: A, route: [M1, M4]}, {name: B, route: [M2, M4]}, {name: C, route: [M3, M4], priority: 1}]
jobs:
  - {name: a, family: A, processing: {M1: 0.3, M4: 1}}
  - {name: b, family: B, processing: {M2: 0.1, M4: 1}, setup: {M2: 0.2}}
  - {name: c, family: C, processing: {M3: 0.3, M4: 1}}
)";
    CHECK(timeline(text, 3) == "c 0.3-1.3, a 1.3-2.3, b 2.3-3.3");
    CHECK(timeline(text, 3, Dispatch::priority, {1, 0, 2}) == "c 0.3-1.3, b 1.3-2.3, a 2.3-3.3");
    CHECK(timeline(text, 3, Dispatch::fifo, {1, 2, 0}) == "b 0.3-1.3, c 1.3-2.3, a 2.3-3.3");
}

TEST_CASE("hybrid rule 2: an operation that takes no time completes before the next machine chooses") {
    CHECK(timeline(R"(
machines: [M1, M2]
families: [{name: low, route: [M2]}, {name: high, route: [M1, M2], priority: 1}]
jobs:
  - {name: a, family: low, processing: {M2: 1}}
  - {name: b, family: high, processing: {M1: 0, M2: 2}}
)",
                   1) == "b 0-2, a 2-3");
}

TEST_CASE("hybrid rule 3: priority, then the family that is set up, then arrival") {
    // All the others queue up while M2 works on a1.
    const std::string text = R"(
machines: [M1, M2]
families: [{name: A, route: [M1, M2]}, {name: B, route: [M1, M2]}, {name: P, route: [M1, M2], priority: 1}]
jobs:
  - {name: a1, family: A, processing: {M1: 1, M2: 9}}
  - {name: b1, family: B, processing: {M1: 1, M2: 1}}
  - {name: a2, family: A, processing: {M1: 1, M2: 1}}
  - {name: b2, family: B, processing: {M1: 1, M2: 1}}
  - {name: p, family: P, processing: {M1: 1, M2: 1}}
)";
    CHECK(timeline(text, 1) == "a1 1-10, p 10-11, b1 11-12, b2 12-13, a2 13-14");
    CHECK(timeline(text, 1, Dispatch::fifo) == "a1 1-10, b1 10-11, a2 11-12, b2 12-13, p 13-14");
}

TEST_CASE("hybrid rule 4: the first job and each change of family pay a set-up, which waits for the job") {
    const std::string text = R"(
machines: [M1, M2]
families: [{name: A, route: [M1, M2]}, {name: B, route: [M1, M2]}, {name: P, route: [M1, M2], priority: 1}]
jobs:
  - {name: a1, family: A, processing: {M1: 2, M2: 1}, setup: {M1: 1, M2: 0.5}}
  - {name: a2, family: A, processing: {M1: 2, M2: 1}, setup: {M1: 7, M2: 7}}
  - {name: b, family: B, processing: {M1: 2, M2: 1}, setup: {M1: 3, M2: 4}}
  - {name: p, family: P, processing: {M1: 1, M2: 1}}
)";
    CHECK(timeline(text, 0) == "a1 1-3, a2 3-5, b 8-10, p 10-11");
    // M2 is idle from 6, but sets up for b only from 10. That p comes at 11 changes nothing.
    CHECK(timeline(text, 1) == "a1 3.5-4.5, a2 5-6, b 14-15, p 15-16");
}

TEST_CASE("hybrid rule 5: batches wait to fill, and the last, which cannot, starts with its last job") {
    // The job z never comes to the oven, which does not wait for it.
    CHECK(timeline(R"(
machines: [M1, {name: oven, batch: 3}]
families: [{name: A, route: [M1, oven]}, {name: Z, route: [M1]}]
jobs:
  - {name: a, family: A, processing: {M1: 1, oven: 2}}
  - {name: b, family: A, processing: {M1: 1, oven: 5}}
  - {name: c, family: A, processing: {M1: 1, oven: 3}}
  - {name: d, family: A, processing: {M1: 1, oven: 4}}
  - {name: e, family: A, processing: {M1: 6, oven: 1}}
  - {name: z, family: Z, processing: {M1: 50}}
)",
                   1) == "a 3-8, b 3-8, c 3-8, d 10-14, e 10-14");
}

TEST_CASE("hybrid rule 5: a batch chooses by priority and arrival, and not by family") {
    const std::string text = R"(
machines: [M1, {name: oven, batch: 2}]
families: [{name: A, route: [M1, oven]}, {name: B, route: [M1, oven]}, {name: P, route: [M1, oven], priority: 1}]
jobs:
  - {name: a1, family: A, processing: {M1: 1, oven: 8}}
  - {name: a2, family: A, processing: {M1: 1, oven: 8}}
  - {name: b, family: B, processing: {M1: 1, oven: 2}}
  - {name: a3, family: A, processing: {M1: 1, oven: 3}}
  - {name: p, family: P, processing: {M1: 1, oven: 1}}
)";
    CHECK(timeline(text, 1) == "a1 2-10, a2 2-10, b 10-12, p 10-12, a3 12-15");
    CHECK(timeline(text, 1, Dispatch::fifo) == "a1 2-10, a2 2-10, b 10-13, a3 10-13, p 13-14");
}

TEST_CASE("hybrid: evaluator, simulation and checker agree on random layouts") {
    Random random{1};
    for (const auto& [limits, count] : {std::pair{Limits{8, 4, 3}, 2500}, {{40, 8, 6}, 600}, {{120, 5, 60}, 150}}) {
        for (int trial = 0; trial < count; ++trial) {
            const auto plant = random_plant(limits, random);
            Evaluator evaluator{*plant};
            std::vector<int> order = file_order(*plant);
            for (int again = 0; again < 2; ++again) {
                random.shuffle(order);
                Schedule schedule = agreed_schedule(*plant, evaluator, order);
                random.shuffle(schedule);
                REQUIRE(join(plant->check(schedule)) == "");
                REQUIRE(plant->lower_bound().ticks() <= makespan_of(schedule));
            }
        }
    }
}

TEST_CASE("hybrid: evaluator, simulation and checker agree on generated plants") {
    Random random{2};
    for (const Dispatch dispatch : {Dispatch::priority, Dispatch::fifo}) {
        const auto plant = read_plant(generate_plant(403, random.bits()), dispatch);
        Evaluator evaluator{*plant};
        std::vector<int> order = file_order(*plant);
        agreed_schedule(*plant, evaluator, order);
        std::ranges::stable_sort(order, {}, [&](int job) { return std::pair{job / 100, plant->family_of(job)}; });
        agreed_schedule(*plant, evaluator, order);
    }
}

}  // namespace
}  // namespace shoplab::hybrid_flowshop
