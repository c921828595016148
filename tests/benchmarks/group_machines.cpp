#include <benchmark/benchmark.h>

#include "io/document.hpp"
#include "problems/group_machines/instance.hpp"
#include "problems/group_machines/matching.hpp"
#include "problems/group_machines/problem.hpp"
#include "problems/group_machines/roster.hpp"

namespace shoplab::group_machines {
namespace {

const Stop carry_on = [] { return false; };

Jobs generated_jobs(int count) {
    const Problem mills = problem();
    const Settings settings{mills.generator, parse_yaml("jobs: " + std::to_string(count), {})};
    return dynamic_cast<const MillInstance&>(*mills.read(mills.generate(settings, 1), {})).jobs();
}

/// Items are positions at which a job is tried.
template <bool incremental>
void insertions(benchmark::State& state) {
    const Jobs jobs = generated_jobs(500);
    const Roster roster{jobs, greedy_sequences(jobs, 5, carry_on)};
    const Line& line = roster.line(0);
    Random random{1};
    for ([[maybe_unused]] auto turn : state) {
        const int job = roster.line(1).job(random.below(roster.line(1).size()));
        for (int position = 0; position < line.size(); ++position) {
            Rolling mill;
            if constexpr (incremental) {
                mill.length = line.length_with(position, position, job);
            } else {
                for (int next = 0; next < line.size(); ++next) {
                    if (next == position) mill.add(jobs.data(), job);
                    mill.add(jobs.data(), line.job(next));
                }
            }
            benchmark::DoNotOptimize(mill.length);
        }
    }
    state.SetItemsProcessed(state.iterations() * line.size());
}

/// Items are jobs.
void match_all_pairs(benchmark::State& state) {
    const Jobs jobs = generated_jobs(1000);
    for ([[maybe_unused]] auto turn : state) {
        std::vector<Edge> edges;
        for (int one = 0; one < std::ssize(jobs); ++one) {
            for (int other = 0; other < one; ++other) {
                if (const Time saved = best_saving(jobs[one], jobs[other])) edges.push_back({one, other, saved});
            }
        }
        benchmark::DoNotOptimize(heaviest_matching(static_cast<int>(jobs.size()), edges, carry_on)->weight);
    }
    state.SetItemsProcessed(state.iterations() * std::ssize(jobs));
}

void match_by_pricing(benchmark::State& state) {
    const Jobs jobs = generated_jobs(1000);
    for ([[maybe_unused]] auto turn : state) benchmark::DoNotOptimize(bound_saving(jobs));
    state.SetItemsProcessed(state.iterations() * std::ssize(jobs));
}

BENCHMARK(insertions<false>)->Name("group-machines positions 500x5/decoding the mill");
BENCHMARK(insertions<true>)->Name("group-machines positions 500x5/heads and tails");
BENCHMARK(match_all_pairs)->Name("group-machines matching 1000 jobs/all pairs");
BENCHMARK(match_by_pricing)->Name("group-machines matching 1000 jobs/pricing");

}  // namespace
}  // namespace shoplab::group_machines
