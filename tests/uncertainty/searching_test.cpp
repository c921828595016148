#include <hwy/targets.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "search/checked_run.hpp"
#include "uncertainty/noisy.hpp"
#include "uncertainty/sampled_insertion.hpp"

namespace shoplab::testing {
namespace {

InstancePointer noisy_generated(const NoisyKind& kind, const std::string& options, bool dated, std::uint64_t seed) {
    const Problem& problem = problem_named(kind.problem);
    return problem.read(generated_document(kind.problem, kind.settings, dated, seed),
                        problem.read_options(yaml("{" + options + kind.options + "}")));
}

Outcome measured_run(const Problem& problem, const Instance& instance, const std::string& name, std::int64_t iterations,
                     int threads = 1) {
    const Algorithm& algorithm = problem.algorithm(Node::string(name));
    Outcome outcome = run_algorithm(instance, algorithm, Settings{algorithm.parameters}, {{iterations}, 1, threads});
    check_outcome(instance, outcome);
    measure_outcome(instance, outcome);
    REQUIRE_MESSAGE(outcome.ok(), outcome.message);
    return outcome;
}

TEST_CASE("the sampled insertion kernel gives the makespans of the plain recurrence") {
    const InstancePointer instance =
        noisy_generated({"flowshop", "jobs: 9, machines: 5", ""}, "noise: lognormal, cv: 0.4", false, 1);
    const uncertainty::Noise& noise = *uncertainty::noise_of(*instance);
    const uncertainty::SamplePool pool{noise, 10, 1, Random{1}};
    uncertainty::SampledInsertion insertion{pool, 9, uncertainty::SmoothStatistic{noise}};
    const std::vector<int> order{3, 1, 0, 8, 7, 2, 6, 5};
    Random random{1};
    const std::span<const double> scores = insertion.scores(order, 4, 2, random);
    for (int position = 0; position < 9; ++position) {
        std::vector<int> whole = order;
        whole.insert(whole.begin() + position, 4);
        double sum = 0;
        for (int lane = 0; lane < lane_block; ++lane) {
            std::array<int, 6> ends{};
            for (const int job : whole) {
                for (int machine = 0; machine < 5; ++machine)
                    ends[machine + 1] =
                        std::max(ends[machine], ends[machine + 1]) + pool.times(job, 0)[(machine * lane_block) + lane];
            }
            sum += ends.back();
        }
        CHECK(scores[position] == sum / lane_block);
    }
}

TEST_CASE("the lanes of whole plans give the replayed costs under every objective") {
    for (const Objective objective : Objective::all()) {
        const InstancePointer instance =
            noisy_generated(noisy_kinds().front(), "noise: gamma, objective: " + objective.name(), true, 2);
        const uncertainty::Noise& noise = *uncertainty::noise_of(*instance);
        uncertainty::SampleCosts costs{noise};
        costs.renew(5);
        const Encoding plan{6, 2, 0, 1, 5, 4, 3};
        const auto replay = noise.operations().make_replay();
        std::vector<Time> times;
        for (int sample = 0; sample < 32; ++sample) {
            noise.draw(5, sample, times);
            CHECK(costs.costs(plan, sample / 16)[sample % 16] ==
                  doctest::Approx(noise.cost_of(replay(plan, times, noise.factor()))).epsilon(1e-4));
        }
    }
}

TEST_CASE("under an iteration budget, neither the threads nor the vector width change an order or its cost") {
    for (const NoisyKind& kind : noisy_kinds()) {
        for (const bool dated : {false, true}) {
            const InstancePointer instance = noisy_generated(
                kind, dated ? "noise: gamma, statistic: p90, objective: tardiness" : "noise: uniform", dated, 4);
            for (const char* name : {"auto", "simheuristic"}) {
                INFO(kind.problem, kind.options, " ", std::string{name});
                const Solution first = measured_run(problem_named(kind.problem), *instance, name, 30).solution;
                // Only the plain flow shop has lanes of samples.
                for (const auto target : hwy::SupportedAndGeneratedTargets()) {
                    hwy::SetSupportedTargetsForTest(target);
                    const Solution again = measured_run(problem_named(kind.problem), *instance, name, 30, 2).solution;
                    CHECK(again.encoding == first.encoding);
                    CHECK(again.cost == first.cost);
                    if (kind.problem != "flowshop" || !kind.options.empty()) break;
                }
                hwy::SetSupportedTargetsForTest(0);
            }
        }
    }
}

TEST_CASE("on two machines with exponential times, auto is within the sampling error of Talwar's order") {
    for (const int jobs : {6, 12, 30}) {
        const InstancePointer instance = noisy_generated({"flowshop", "machines: 2, jobs: " + std::to_string(jobs), ""},
                                                         "noise: gamma, cv: 1", false, jobs);
        const std::vector<Time>& times = uncertainty::noise_of(*instance)->operations().times;
        Encoding talwar(jobs);
        std::iota(talwar.begin(), talwar.end(), 0);
        std::ranges::sort(talwar, std::greater{}, [&](std::size_t job) {
            return (1 / static_cast<double>(times[2 * job])) - (1 / static_cast<double>(times[(2 * job) + 1]));
        });
        const Measurement best = instance->uncertainty()->measure(talwar);
        const Measurement found = *measured_run(problem_named("flowshop"), *instance, "auto", 3'000).measurement;
        MESSAGE(jobs, " jobs: ", found.mean, " against ", best.mean, " ± ", best.error);
        CHECK(found.mean <= best.mean + best.error);
    }
}

TEST_CASE("a search on samples beats the order that is best at the mean times") {
    for (const NoisyKind& kind : noisy_kinds()) {
        INFO(kind.problem, kind.options);
        double gain = 0;
        for (const std::uint64_t seed : {1, 2}) {
            const Problem& problem = problem_named(kind.problem);
            const InstancePointer noisy = noisy_generated(kind, "noise: lognormal, cv: 0.6", false, seed);
            const Encoding at_means =
                measured_run(problem, *noisy_generated(kind, "noise: none", false, seed), "auto", 100)
                    .solution.encoding;
            gain += noisy->uncertainty()->measure(at_means).mean -
                    measured_run(problem, *noisy, "auto", 1'500).measurement->mean;
        }
        CHECK(gain > 0);
    }
}

}  // namespace
}  // namespace shoplab::testing
