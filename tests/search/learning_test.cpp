// The parts with which a search plans its budget and learns.
#include <cmath>
#include <thread>

#include "search/beam_memory.hpp"
#include "search/effort.hpp"
#include "search/evolution_strategy.hpp"
#include "search/portfolio.hpp"
#include "support/support.hpp"

namespace shoplab::testing {

TEST_CASE("rounds grow, and the last ends with the iteration budget") {
    Run run{{{6400}}, {}};
    Effort effort{run, 10};
    std::vector<double> rounds;
    while (effort.should_continue(cost(1))) effort.add(10 * rounds.emplace_back(effort.next_round(50, 4)));
    CHECK(rounds == std::vector<double>{100, 300, 1200, 4800});
    CHECK(effort.iterations() == 6400);
}

TEST_CASE("a portfolio favours the method that gains, and still tries the other") {
    Portfolio portfolio{{1, 1, 0}};
    std::array<int, 3> turns{};
    for (int turn = 0; turn < 1000; ++turn) {
        const int method = portfolio.next();
        ++turns[method];
        portfolio.record(method, 1, method == 1 ? 1 : 0);
    }
    CHECK(turns[1] > 750);
    CHECK(turns[0] > 50);
    CHECK(turns[2] == 0);
}

TEST_CASE("the evolution strategy nears the least point of a noisy bowl") {
    EvolutionStrategy strategy{{0, 0}, {1, 10}, Random{1}};
    Random noise{2};
    for (int generation = 0; generation < 60; ++generation) {
        std::vector<Time> costs;
        for (const std::vector<double>& point : strategy.ask())
            costs.push_back(static_cast<Time>(100 * std::hypot(point[0] - 4, (point[1] + 30) / 10)) + noise.below(50));
        strategy.tell(costs);
    }
    CHECK(std::abs(strategy.centre()[0] - 4) < 1);
    CHECK(std::abs(strategy.centre()[1] + 30) < 10);
}

TEST_CASE("timed runs share the memory of beams") {
    Run run{{{.seconds = 100}}, {}};
    BeamMemory one{800, 1000, run};
    CHECK(one.lease(1e9, 10).width() == 80);
    const BeamMemory::Lease held = one.lease(70, 10);
    BeamMemory other{800, 1000, run};
    CHECK(other.lease(70, 10).width() == 30);
    CHECK(other.lease(70, 5000).width() == 1);
    CHECK(BeamMemory::in_use() == 700);
}

TEST_CASE("runs with iteration budgets wait for their whole width, within the cap") {
    std::atomic<int> faults{0};
    std::vector<std::jthread> threads;
    threads.reserve(4);
    for (int thread = 0; thread < 4; ++thread) {
        threads.emplace_back([&] {
            Run run{{{1}}, {}};
            BeamMemory memory{800, 1000, run};
            for (int pass = 0; pass < 50; ++pass) {
                const BeamMemory::Lease lease = memory.lease(60, 10);
                std::this_thread::yield();
                if (lease.width() != 60 || BeamMemory::in_use() > 1000) ++faults;
            }
        });
    }
    threads.clear();
    CHECK(faults == 0);
    CHECK(BeamMemory::in_use() == 0);
}

TEST_CASE("patience runs out only after a first result, and for good") {
    Run run{{.budget = {.seconds = 500}, .patience = 0.002}, {}};
    std::this_thread::sleep_for(std::chrono::milliseconds{5});
    CHECK_FALSE(run.out_of_time());
    run.found(cost(9));
    while (!run.out_of_time()) std::this_thread::yield();
    CHECK(run.wall_seconds() < 400);
    run.found(cost(8));
    CHECK(run.out_of_time());
}

}  // namespace shoplab::testing
