// Items are positions tried, while every job of a line is moved to its best place in it.
#include <benchmark/benchmark.h>

#include "problems/blocking_flowshop/instance.hpp"
#include "problems/blocking_flowshop/reader.hpp"
#include "search/lines/kernels.hpp"

namespace shoplab::blocking_flowshop {
namespace {

enum class Method { recurrence, heads_and_tails, kernel };

Time by_recurrence(const Factory& factory, const Sequence& rest, int job, std::vector<Time>& front) {
    Time best = never;
    for (int position = 0; position <= std::ssize(rest); ++position) {
        std::ranges::fill(front, 0);
        for (int at = 0, previous = factory.no_job(); at <= std::ssize(rest); ++at) {
            const int next = at == position ? job : rest[at < position ? at : at - 1];
            follow(factory, std::exchange(previous, next), front.data(), next, front.data());
        }
        best = std::min(best, front[factory.machines() - 1]);
    }
    return best;
}

template <Method method>
void moves(benchmark::State& state) {
    constexpr int jobs = 100;
    const Node size = Node::map({{"jobs", Node::integer(jobs)}, {"machines", Node::integer(20)}});
    const InstancePointer instance =
        make_factory(Settings{generator_parameters(), size}, 1, Settings{option_parameters()});
    const auto& factory = dynamic_cast<const Factory&>(*instance);
    Line line{factory};
    for (int job = 0; job < jobs; ++job) line.append(job);
    Run run{{}, Cost{}};
    const LaneTables tables{factory, line.makespan(), run};
    Kernels kernels{tables};
    std::vector<JobWord> all(tables.blocks());
    for (int job = 0; job < jobs; ++job) flip_job(all.data(), job);
    std::vector<Time> front(factory.machines() + 1);

    for ([[maybe_unused]] auto turn : state) {
        for (int block = 0; block < tables.blocks() && method == Method::kernel; ++block)
            benchmark::DoNotOptimize(kernels.best_moves(line.jobs(), block, all.data(), never));
        for (int position = 0; position < jobs && method != Method::kernel; ++position) {
            const int job = line.erase(position);
            benchmark::DoNotOptimize(method == Method::recurrence ? by_recurrence(factory, line.jobs(), job, front)
                                                                  : line.best_insertion(job).value);
            line.insert(position, job);
        }
    }
    state.SetItemsProcessed(state.iterations() * jobs * jobs);
}

BENCHMARK(moves<Method::recurrence>)->Name("blocking-flowshop positions 100x20/recurrence");
BENCHMARK(moves<Method::heads_and_tails>)->Name("blocking-flowshop positions 100x20/heads and tails");
BENCHMARK(moves<Method::kernel>)->Name("blocking-flowshop positions 100x20/vector kernel");

}  // namespace
}  // namespace shoplab::blocking_flowshop
