#include "plants.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

TEST_CASE("hybrid bound: a machine's load has the least set-up of each family") {
    // Work 9, set-ups 2 and 4, and the shortest tail of 1.
    CHECK(plant_from(R"(
machines: [M1, M2]
families: [{name: A, route: [M1, M2]}, {name: B, route: [M1, M2]}]
jobs:
  - {family: A, processing: {M1: 3, M2: 1}, setup: {M1: 5}}
  - {family: A, processing: {M1: 3, M2: 2}, setup: {M1: 2}}
  - {family: B, processing: {M1: 3, M2: 2}, setup: {M1: 4}}
)")
              ->lower_bound()
              .ticks() == 16);
}

TEST_CASE("hybrid bound: batches are counted, after the first has filled") {
    // Two jobs pass M1 by 3, and the batches last at least 30 and 10.
    CHECK(plant_from(R"(
machines: [M1, {name: oven, batch: 2}]
families: [{name: A, route: [M1, oven]}]
jobs:
  - {family: A, processing: {M1: 1, oven: 30}}
  - {family: A, processing: {M1: 2, oven: 20}}
  - {family: A, processing: {M1: 4, oven: 10}}
)")
              ->lower_bound()
              .ticks() == 43);
}

TEST_CASE("hybrid bound: the last batch must drain, and cannot be both short and quick to drain") {
    // M1 works until 200. Then comes a batch of 5 that drains in 8, or one of 9 that drains in 2.
    CHECK(plant_from(R"(
machines: [M1, {name: oven, batch: 2}, M3]
families: [{name: A, route: [M1, oven, M3]}]
jobs:
  - {family: A, processing: {M1: 50, oven: 5, M3: 4}}
  - {family: A, processing: {M1: 50, oven: 5, M3: 4}}
  - {family: A, processing: {M1: 50, oven: 9, M3: 1}}
  - {family: A, processing: {M1: 50, oven: 9, M3: 1}}
)")
              ->lower_bound()
              .ticks() == 211);
}

/// A schedule in which each machine serves in a random order of its own, whatever the dispatching rules say.
Time random_makespan(const Plant& plant, Random& random) {
    std::vector<Time> ready(plant.job_count());
    std::vector<int> steps(plant.job_count());
    for (int machine = 0; machine < plant.machine_count(); ++machine) {
        std::vector<int> jobs = file_order(plant);
        std::erase_if(jobs, [&](int job) { return !std::ranges::binary_search(plant.route(job), machine); });
        random.shuffle(jobs);
        Time now = 0;
        int family = -1;
        for (std::span<const int> left = jobs; !left.empty();) {
            const auto batch = left.first(std::min<std::size_t>(left.size(), plant.batch_size(machine)));
            left = left.subspan(batch.size());
            Time length = 0;
            for (const int job : batch) {
                const Step& times = plant.steps(job)[steps[job]++];
                length = std::max(length, times.processing + (plant.family_of(job) == family ? 0 : times.setup));
                family = plant.family_of(job);
                now = std::max(now, ready[job]);
            }
            now += length;
            for (const int job : batch) ready[job] = now;
        }
    }
    return std::ranges::max(ready);
}

TEST_CASE("hybrid bound: no entry order and no other dispatching beats it") {
    Random random{3};
    int met = 0;
    constexpr int trials = 600;
    for (int trial = 0; trial < trials; ++trial) {
        const auto plant = random_plant({.jobs = 5, .machines = 4, .families = 3}, random);
        Time best = brute_force(*plant);
        for (int draw = 0; draw < 200; ++draw) best = std::min(best, random_makespan(*plant, random));
        REQUIRE(plant->lower_bound().ticks() <= best);
        if (plant->lower_bound().ticks() == best) ++met;
    }
    // Otherwise a bound that is slightly too high would go unseen.
    CHECK(met > trials / 2);
}

}  // namespace
}  // namespace shoplab::hybrid_flowshop
