// Items are jobs, so equal rates at two sizes mean linear time.
#include <benchmark/benchmark.h>

#include "problems/hybrid_flowshop/evaluator.hpp"
#include "problems/hybrid_flowshop/generator.hpp"
#include "problems/hybrid_flowshop/reader.hpp"
#include "problems/hybrid_flowshop/simulation.hpp"
#include "problems/hybrid_flowshop/starts.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

struct EventList {
    const Plant& plant;

    Time makespan(std::span<const int> order) const { return makespan_of(simulate(plant, order)); }
};

/// BR-FIFO mixes the families, which is the evaluator's worst case; BR-STNEH gives the runs that searches work on.
template <class Method, Rule rule, int jobs>
void evaluations(benchmark::State& state) {
    static const auto plant = read_plant(generate_plant(jobs, 1), Dispatch::priority);
    // As many jobs in all at each size, and too many for the processor to learn the branches.
    std::vector<std::vector<int>> orders(320'000 / jobs);
    StartOrders starts{*plant, rule, {.beta = default_beta}};
    Run run{{}, Cost{}};
    Random random{1};
    for (std::vector<int>& order : orders) starts.draw(order, random, run);

    Method method{*plant};
    std::size_t next = 0;
    for ([[maybe_unused]] auto turn : state) benchmark::DoNotOptimize(method.makespan(orders[next++ % orders.size()]));
    state.SetItemsProcessed(state.iterations() * jobs);
}

BENCHMARK(evaluations<EventList, Rule::fifo, 1600>)->Name("hybrid-flowshop mixed 1600 jobs/event list");
BENCHMARK(evaluations<Evaluator, Rule::fifo, 1600>)->Name("hybrid-flowshop mixed 1600 jobs/evaluator");
BENCHMARK(evaluations<EventList, Rule::stneh, 1600>)->Name("hybrid-flowshop runs 1600 jobs/event list");
BENCHMARK(evaluations<Evaluator, Rule::stneh, 1600>)->Name("hybrid-flowshop runs 1600 jobs/evaluator");
BENCHMARK(evaluations<Evaluator, Rule::fifo, 1600>)->Name("hybrid-flowshop evaluator, mixed/1600 jobs");
BENCHMARK(evaluations<Evaluator, Rule::fifo, 4000>)->Name("hybrid-flowshop evaluator, mixed/4000 jobs");
BENCHMARK(evaluations<Evaluator, Rule::fifo, 16000>)->Name("hybrid-flowshop evaluator, mixed/16000 jobs");

}  // namespace
}  // namespace shoplab::hybrid_flowshop
