#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "support/support.hpp"
#include "uncertainty/noisy.hpp"

namespace shoplab::testing {
namespace {

using uncertainty::Noise;
using uncertainty::noise_of;

Encoding shuffled_plan(const Instance& instance, Random& random) {
    std::vector<int> jobs(instance.job_count());
    std::iota(jobs.begin(), jobs.end(), 0);
    random.shuffle(jobs);
    return instance.encode_order(jobs);
}

/// The native document with other processing times, which come job by job along the routes.
Node with_times(const Instance& instance, const Noise& noise, const std::vector<Time>& times) {
    const Node old = instance.to_node();
    Node jobs = Node::list();
    std::size_t next = 0;
    for (const Node& job : old.at("jobs").items()) {
        const Node& was = job.at("processing");
        const std::size_t steps = was.is_map() ? was.keys().size() : times.size() / instance.job_count();
        std::vector<std::vector<Node>> visits(instance.shop().machines.size());
        for (std::size_t step = 0; step < steps; ++step, ++next) {
            const double ticks = static_cast<double>(times[next]) / static_cast<double>(noise.factor());
            visits[noise.operations().machines[next]].push_back(
                Node::bare(format_fixed(ticks / std::pow(10, instance.shop().scale.decimals), 6)));
        }
        Node processing{was.kind(), ""};
        for (std::size_t machine = 0; machine < visits.size(); ++machine) {
            if (visits[machine].empty()) continue;
            const Node value = visits[machine].size() == 1 ? visits[machine].front() : Node::list(visits[machine]);
            was.is_map() ? processing.add(instance.shop().machines[machine].name, value) : processing.push(value);
        }
        Node entry = Node::map();
        for (const Node& key : job.keys())
            entry.add(key, key.as_text() == "processing" ? processing : job.at(key.as_text()));
        jobs.push(std::move(entry));
    }
    Node document = Node::map();
    for (const Node& key : old.keys()) document.add(key, key.as_text() == "jobs" ? jobs : old.at(key.as_text()));
    return document;
}

TEST_CASE("each sample costs what a checked schedule of an instance with those very times costs") {
    Random random{3};
    for (const NoisyKind& kind : noisy_kinds()) {
        const Problem& problem = problem_named(kind.problem);
        for (const Objective objective : Objective::all()) {
            INFO(kind.problem, kind.options, " ", objective.name());
            const InstancePointer instance =
                problem.read(generated_document(kind.problem, kind.settings, true, random.bits()),
                             problem.read_options(
                                 yaml("{noise: gamma, cv: 0.6, objective: " + objective.name() + kind.options + "}")));
            const Noise& noise = *noise_of(*instance);
            const Encoding plan = shuffled_plan(*instance, random);
            const auto replay = noise.operations().make_replay();
            const Settings rules =
                problem.read_options(yaml(kind.options.ends_with("after-setup") ? "transfer: after-setup" : "{}"));
            std::vector<Time> times;
            for (int sample = 0; sample < 5; ++sample) {
                noise.draw(noise.measuring_seed(), sample, times);
                const InstancePointer twin = problem.read(with_times(*instance, noise, times), rules);
                const Schedule schedule = twin->decode(plan);
                CHECK(join(twin->check(schedule)) == "");
                CHECK(noise.cost_of(replay(plan, times, noise.factor())) * instance->shop().cost_scale().tick() ==
                      doctest::Approx(twin->shop().cost_scale().units(twin->shop().cost_of(schedule))).epsilon(1e-12));
            }
        }
    }
}

TEST_CASE("with a cv of 0 the cost is the deterministic one") {
    Random random{1};
    for (const NoisyKind& kind : noisy_kinds()) {
        const Problem& problem = problem_named(kind.problem);
        const InstancePointer instance = problem.read(
            generated_document(kind.problem, kind.settings, true, 1),
            problem.read_options(
                yaml("{noise: lognormal, cv: 0, statistic: p90, objective: weighted-tardiness" + kind.options + "}")));
        const Encoding plan = shuffled_plan(*instance, random);
        const Measurement measured = instance->uncertainty()->measure(plan);
        CHECK(measured.cost == instance->shop().cost_of(instance->decode(plan)));
        CHECK(measured.error == 0);
    }
}

TEST_CASE("each distribution has its mean and deviation, and a machine may have its own cv") {
    for (const auto& [name, cv] : {std::pair{"lognormal", 0.001},
                                   {"lognormal", 0.3},
                                   {"lognormal", 1.0},
                                   {"gamma", 0.01},
                                   {"gamma", 0.3},
                                   {"gamma", 1.0},
                                   {"gamma", 2.0},
                                   {"uniform", 0.1},
                                   {"uniform", 0.577}}) {
        INFO(std::string{name}, " ", cv);
        const InstancePointer instance = noisy_from("{machines: [a, {name: b, cv: 0}], jobs: [{processing: [50, 7]}]}",
                                                    std::string{"{noise: "} + name + ", cv: " + format_real(cv) + "}");
        const uncertainty::Multipliers& table = noise_of(*instance)->multipliers(0);
        constexpr std::uint32_t draws = 1U << uncertainty::Multipliers::bits;
        double sum = 0;
        double squares = 0;
        for (std::uint32_t draw = 0; draw < draws; ++draw) {
            sum += table.at(draw);
            squares += std::pow(table.at(draw) - 1.0, 2);
        }
        CHECK(sum / draws == doctest::Approx(1).epsilon(1e-6));
        CHECK(std::sqrt(squares / draws) / cv == doctest::Approx(1).epsilon(1e-3));

        const Measurement measured = instance->uncertainty()->measure({0});
        CHECK(std::abs(measured.mean - 57) < 2 * measured.error);
        CHECK(measured.deviation / (50 * cv) == doctest::Approx(1).epsilon(0.05));
    }
}

TEST_CASE("the interval covers the true mean and the true p90 about 95 times in 100" *
          doctest::skip(testing::is_slow_build)) {
    constexpr int cases = 1'000;
    for (const bool of_p90 : {false, true}) {
        int covered = 0;
        for (int index = 0; index < cases; ++index) {
            // One job. Two gamma times with one mean add up to a gamma time; a lognormal one stands alone.
            const bool is_gamma = index % 2 == 0;
            const double time = 10 + index;
            const double cv = 0.2 * (1 + (index % 5));
            const InstancePointer instance =
                noisy_from("{machines: [a, b], jobs: [{processing: [" + format_real(time) + ", " +
                               format_real(is_gamma ? time : 0) + "]}]}",
                           std::string{"{noise: "} + (is_gamma ? "gamma" : "lognormal") +
                               ", cv: " + format_fixed(cv, 1) + (of_p90 ? ", statistic: p90}" : "}"));
            const double sigma = std::sqrt(std::log1p(cv * cv));
            const double p90 = is_gamma
                                   ? quantile(boost::math::gamma_distribution{2 / (cv * cv), time * cv * cv}, 0.9)
                                   : quantile(boost::math::lognormal{std::log(time) - (sigma * sigma / 2), sigma}, 0.9);
            const Measurement measured = instance->uncertainty()->measure({0});
            const double truth = of_p90 ? p90 : time * (is_gamma ? 2 : 1);
            covered +=
                std::abs(instance->uncertainty()->cost_scale().units(measured.cost) - truth) <= measured.error ? 1 : 0;
        }
        MESSAGE(std::string{of_p90 ? "p90: " : "mean: "}, covered, " of ", cases);
        CHECK(covered >= 930);
        CHECK(covered <= 970);
    }
}

TEST_CASE("a job's chance of being on time is that of its distribution") {
    const InstancePointer instance =
        noisy_from("{machines: [a], jobs: [{processing: [10], due: 10}, {processing: [1]}]}", "{noise: gamma, cv: 1}");
    const Measurement measured = instance->uncertainty()->measure({0, 1});
    CHECK(measured.on_time[0] == doctest::Approx(1 - std::exp(-1)).epsilon(0.01));
    CHECK(measured.on_time[1] == 1);
}

TEST_CASE("noise that cannot be is refused with its cure") {
    const std::string shop = "{machines: [a], jobs: [{processing: [5]}]}";
    const auto refusal = [](const std::string& document, const std::string& options) {
        return input_error([&] { noisy_from(document, options); });
    };
    CHECK_CONTAINS(refusal(shop, "{noise: gamma, cv: -0.1}"), "cv must be a number from 0 to 5");
    CHECK_CONTAINS(refusal(shop, "{noise: uniform, cv: 0.6}"), "could be negative");
    CHECK_CONTAINS(refusal(shop, "{noise: gamma, statistic: worst}"), "such as p90");
    CHECK_CONTAINS(refusal(shop, "{noise: gamma, statistic: p100}"), "from p1 to p99");
    CHECK_CONTAINS(refusal("{machines: [{name: a, cv: 0.9}], jobs: [{processing: [5]}]}", "noise: uniform"),
                   ":1:27: a uniform time");
    for (const char* name : {"fms", "group-machines"}) {
        const Problem& problem = problem_named(name);
        CHECK_CONTAINS(input_error([&] {
                           problem.read(problem.generate(Settings{problem.generator}, 1),
                                        problem.read_options(yaml("noise: gamma")));
                       }),
                       std::string{name} + " has fixed times");
    }
}

}  // namespace
}  // namespace shoplab::testing
