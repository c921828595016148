#include <benchmark/benchmark.h>

#include <numeric>

#include "io/document.hpp"
#include "problems/flowshop/reader.hpp"
#include "problems/flowshop/space.hpp"
#include "search/lines/costed_line.hpp"
#include "search/lines/kernels.hpp"
#include "search/lines/line_space.hpp"

namespace shoplab::sequencing {
namespace {

InstancePointer generated_shop(const std::string& settings, const std::string& options) {
    return flowshop::make_shop(Settings{flowshop::generator_parameters(), parse_yaml(settings, {})}, 1,
                               Settings{flowshop::option_parameters(), parse_yaml(options, {})});
}

/// Every position of a job by the flow shop recurrence, from the heads and the cost of the jobs before it. Like the
/// kernel, it takes two jobs at a time so that their chains overlap.
Time scalar_insertion(const LineShop& shop, const JobCosts& costs, CostedLine& line, int job,
                      std::vector<Time>& front) {
    const int machines = shop.machines();
    Time best = never;
    for (int position = 0; position <= line.size(); ++position) {
        std::copy_n(line.line().heads(position), machines, front.begin());
        Time cost = line.cost_before(position);
        for (int at = position - 1; at < line.size(); at += 2) {
            const int first = at < position ? job : line.jobs()[at];
            const int second = at + 1 < line.size() ? line.jobs()[at + 1] : shop.no_job();
            const Time* first_times = shop.times(first);
            const Time* second_times = shop.times(second);
            Time first_end = 0;
            Time second_end = 0;
#pragma GCC unroll 4
            for (int machine = 0; machine < machines; ++machine) {
                first_end = std::max(first_end, front[machine]) + first_times[machine];
                front[machine] = second_end = std::max(second_end, first_end) + second_times[machine];
            }
            cost += costs.term(first, first_end) + (second != shop.no_job() ? costs.term(second, second_end) : 0);
        }
        best = std::min(best, cost);
    }
    return best;
}

// Items are positions tried for one job, under weighted tardiness.
template <int jobs, int machines, bool in_lanes>
void sums(benchmark::State& state) {
    const InstancePointer instance =
        generated_shop("{tardiness_factor: 0.6, max_weight: 9, jobs: " + std::to_string(jobs) +
                           ", machines: " + std::to_string(machines) + "}",
                       "objective: weighted-tardiness");
    const SpacePointer space = flowshop::space_of(*instance);
    const LineShop& shop = dynamic_cast<const LineSpace&>(*space).line_shop();
    Sequence order(jobs - 1);
    std::iota(order.begin(), order.end(), 1);
    CostedLine line{shop, space->costs()};
    line.assign(order);
    Run run{{}, Cost{}};
    const auto evaluator = space->evaluator(run);
    std::vector<Time> front(machines);
    if (evaluator->best_insertion(order, 0).value != scalar_insertion(shop, space->costs(), line, 0, front))
        return state.SkipWithError("the two disagree");
    for ([[maybe_unused]] auto turn : state)
        benchmark::DoNotOptimize(in_lanes ? evaluator->best_insertion(order, 0).value
                                          : scalar_insertion(shop, space->costs(), line, 0, front));
    state.SetItemsProcessed(state.iterations() * jobs);
}

BENCHMARK(sums<50, 10, false>)->Name("flowshop sums 50x10/scalar");
BENCHMARK(sums<50, 10, true>)->Name("flowshop sums 50x10/vector kernel");
BENCHMARK(sums<100, 20, false>)->Name("flowshop sums 100x20/scalar");
BENCHMARK(sums<100, 20, true>)->Name("flowshop sums 100x20/vector kernel");
BENCHMARK(sums<350, 50, false>)->Name("flowshop sums 350x50/scalar");
BENCHMARK(sums<350, 50, true>)->Name("flowshop sums 350x50/vector kernel");

// Items are positions tried, while every job looks for its best place in every line. The scalar loop has heads and
// tails.
template <int jobs, int lines, bool setups, bool in_lanes>
void places(benchmark::State& state) {
    const InstancePointer instance =
        generated_shop("{machines: 20, jobs: " + std::to_string(jobs) + ", lines: " + std::to_string(lines) +
                           (setups ? ", setups: ssd50}" : "}"),
                       "{}");
    const auto shop = dynamic_cast<const flowshop::FlowShop&>(*instance).searched_lines();
    Lines all{*shop};
    Run run{{}, Cost{}};
    std::vector members(lines, std::vector<JobWord>((jobs + lane_block - 1) / lane_block));
    std::vector strangers = members;
    for (int job = 0; job < jobs; ++job) {
        all[job % lines].append(job);
        for (int index = 0; index < lines; ++index)
            flip_job((index == job % lines ? members : strangers)[index].data(), job);
    }
    const LaneTables tables{*shop, all.makespan(), run};
    Kernels kernels{tables};
    const auto by_kernels = [&](Line& line, int index) {
        for (int block = 0; block < kernels.move_blocks(line.jobs()); ++block)
            benchmark::DoNotOptimize(kernels.best_moves(line.jobs(), block, members[index].data(), line.makespan()));
        for (int position = 0; lines > 1 && position <= line.size(); ++position)
            benchmark::DoNotOptimize(
                kernels.fillings(line.gap(position, position), strangers[index].data(), line.makespan()));
    };
    const auto by_scalars = [&](Line& line, int index) {
        for (int job = 0; job < jobs; ++job) {
            if (job % lines == index) line.erase(job / lines);
            benchmark::DoNotOptimize(line.best_insertion(job));
            if (job % lines == index) line.insert(job / lines, job);
        }
    };
    for ([[maybe_unused]] auto turn : state) {
        for (int index = 0; index < lines; ++index)
            in_lanes ? by_kernels(all[index], index) : by_scalars(all[index], index);
    }
    state.SetItemsProcessed(state.iterations() * jobs * jobs);
}

BENCHMARK(places<100, 1, true, false>)->Name("flowshop set-ups 100x20/heads and tails");
BENCHMARK(places<100, 1, true, true>)->Name("flowshop set-ups 100x20/vector kernel");
BENCHMARK(places<100, 4, false, false>)->Name("flowshop 4 lines 100x20/heads and tails");
BENCHMARK(places<100, 4, false, true>)->Name("flowshop 4 lines 100x20/vector kernel");
BENCHMARK(places<200, 2, false, false>)->Name("flowshop 2 lines 200x20/heads and tails");
BENCHMARK(places<200, 2, false, true>)->Name("flowshop 2 lines 200x20/vector kernel");

}  // namespace
}  // namespace shoplab::sequencing
