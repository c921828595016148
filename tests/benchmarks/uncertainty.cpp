#include <benchmark/benchmark.h>

#include <numeric>

#include "formats/origin.hpp"
#include "io/document.hpp"
#include "problems/catalog.hpp"
#include "problems/flowshop/taillard_insertion.hpp"
#include "uncertainty/sampled_insertion.hpp"

namespace shoplab::uncertainty {
namespace {

InstancePointer noisy_taillard(const char* name) {
    const Problem& problem = catalog().front();
    return ParsedOrigin{catalog(), find_origin(catalog(), name).origin}.load(
        problem, problem.read_options(parse_yaml("{noise: lognormal, cv: 0.3}", {})));
}

std::vector<int> first_jobs(int count) {
    std::vector<int> jobs(count);
    std::iota(jobs.begin(), jobs.end(), 0);
    return jobs;
}

constexpr int insertion_samples = 256;

/// Taillard's heads and tails on each sample in turn. An item is a position in a sample.
void sampled_insertion_scalar(benchmark::State& state, const char* name) {
    const InstancePointer instance = noisy_taillard(name);
    const auto& means = dynamic_cast<const flowshop::FlowShop&>(*instance);
    std::vector<std::unique_ptr<flowshop::FlowShop>> shops;
    std::vector<flowshop::TaillardInsertion> insertions;
    // So few stay in the cache, which favours this baseline.
    for (int sample = 0; sample < 8; ++sample) {
        std::vector<Time> times;
        noise_of(*instance)->draw(1, sample, times);
        insertions.emplace_back(
            *shops.emplace_back(std::make_unique<flowshop::FlowShop>(means.shop(), means.route(), times)));
    }
    const std::vector<int> order = first_jobs(means.job_count() - 1);
    while (state.KeepRunning()) {
        for (int sample = 0; sample < insertion_samples; ++sample)
            benchmark::DoNotOptimize(insertions[sample % 8].best_position(order, means.job_count() - 1));
    }
    state.SetItemsProcessed(state.iterations() * insertion_samples * means.job_count());
}

void sampled_insertion_lanes(benchmark::State& state, const char* name) {
    const InstancePointer instance = noisy_taillard(name);
    const Noise& noise = *noise_of(*instance);
    const int jobs = instance->job_count();
    const SamplePool pool{noise, SamplePool::scale_for(noise, 2 * instance->lower_bound().ticks()),
                          SamplePool::most_blocks, Random{1}};
    SampledInsertion insertion{pool, jobs, SmoothStatistic{noise}};
    const std::vector<int> order = first_jobs(jobs - 1);
    Random random{1};
    while (state.KeepRunning())
        benchmark::DoNotOptimize(insertion.scores(order, jobs - 1, insertion_samples / lane_block, random));
    state.SetItemsProcessed(state.iterations() * insertion_samples * jobs);
}

void measure_order(benchmark::State& state) {
    const InstancePointer instance = noisy_taillard("ta081");
    while (state.KeepRunning()) benchmark::DoNotOptimize(instance->uncertainty()->measure(first_jobs(100)));
    state.SetItemsProcessed(state.iterations());
}

BENCHMARK_CAPTURE(sampled_insertion_scalar, a, "ta021")->Name("noise insertion 20x20/scalar");
BENCHMARK_CAPTURE(sampled_insertion_lanes, a, "ta021")->Name("noise insertion 20x20/lanes");
BENCHMARK_CAPTURE(sampled_insertion_scalar, b, "ta081")->Name("noise insertion 100x20/scalar");
BENCHMARK_CAPTURE(sampled_insertion_lanes, b, "ta081")->Name("noise insertion 100x20/lanes");
BENCHMARK(measure_order)->Name("noise measuring 100x20/orders");

}  // namespace
}  // namespace shoplab::uncertainty
