#include <cmath>

#include "search/biased_sampler.hpp"
#include "search/multi_start.hpp"
#include "search/threads.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

void check_shares(const Bias& bias, const std::vector<double>& weights, double total) {
    constexpr int draws = 40'000;
    Random random{1};
    BiasedSampler sampler{bias, weights.size()};
    sampler.begin_start(random);
    std::vector<double> counts(weights.size());
    for (int draw = 0; draw < draws; ++draw) ++counts[sampler.draw(weights.size(), random)];
    for (std::size_t index = 0; index < weights.size(); ++index)
        CHECK(std::abs((counts[index] / draws) - (weights[index] / total)) < 0.01);
}

TEST_CASE("the sampler draws with the weights of its distribution") {
    check_shares({Bias::Distribution::geometric, {0.5, 0.5}}, {8, 4, 2, 1}, 15);
    check_shares({Bias::Distribution::geometric, {0, 0}}, {1, 1, 1, 1}, 4);
    check_shares({Bias::Distribution::geometric, {1, 1}}, {1, 0, 0, 0}, 1);
    check_shares({Bias::Distribution::triangular}, {7, 5, 3, 1}, 16);
}

/// Start k has the makespan 10 + (k + 3) % 7, so the first of the best is start 4.
Solution numbered_starts(int threads, Time bound) {
    Solution best;
    with_threads(threads, [&] {
        Run run{{{500}, 1, threads}, Cost{bound}};
        best = multi_start(run, []() -> StartBuilder {
            return [](std::int64_t number, Random& /*random*/) {
                return Solution{{static_cast<int>(number)}, cost(10 + ((number + 3) % 7))};
            };
        });
    });
    return best;
}

TEST_CASE("the first of the best starts wins on any number of threads, and ends the run at the bound") {
    for (const int threads : {1, 2, 8}) {
        CHECK(numbered_starts(threads, 0).encoding == Encoding{4});
        CHECK(numbered_starts(threads, 0).iterations == 500);
        CHECK(numbered_starts(threads, 10).iterations == 5);
    }
}

TEST_CASE("a long trace keeps its ends") {
    Run run{{}, Cost{}};
    for (Time makespan = 1000; makespan >= 500; --makespan) run.found(Cost{makespan});
    run.found(cost(700));
    CHECK(run.trace().size() <= 32);
    CHECK(run.trace().front().cost.ticks() == 1000);
    CHECK(run.trace().back().cost.ticks() == 500);
}

}  // namespace
}  // namespace shoplab::testing
