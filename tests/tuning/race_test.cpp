#include "tuning/race.hpp"

#include <cmath>
#include <numeric>

#include "base/random.hpp"
#include "support/support.hpp"
#include "tuning/surrogate.hpp"

namespace shoplab {
namespace {

using Ending = RaceRecord::Ending;
using Fate = RaceRecord::Fate;

/// A race of made-up results on 4 cases with 10 replications.
class Trial final : public Track {
public:
    Trial(std::size_t configurations, std::function<double(const Slot&)> result) : result_{std::move(result)} {
        plan.cases.resize(4);
        plan.entries.resize(1);
        plan.configurations.resize(configurations);
        plan.replications = 10;
        plan.race.emplace().entrants.resize(configurations);
        heat = {std::vector<std::size_t>(configurations), std::vector<int>(40), INFINITY};
        std::iota(heat.entrants.begin(), heat.entrants.end(), 0);
        std::iota(heat.blocks.begin(), heat.blocks.end(), 0);
    }

    Ending race() {
        plan.finish();
        return Race{plan, heat}.run(*this);
    }
    const RaceRecord::Entrant& entrant(std::size_t index) const { return plan.race->entrants[index]; }

    std::size_t foresight() const override { return 0; }
    std::optional<std::vector<double>> obtain(const std::vector<Slot>& needed,
                                              const std::vector<Slot>& /*ahead*/) override {
        std::vector<double> results;
        for (const Slot& slot : needed) results.push_back(result_(slot));
        return results;
    }

    Plan plan;
    Heat heat;

private:
    std::function<double(const Slot&)> result_;
};

double by_number(const Slot& slot) { return 100.0 + static_cast<double>(slot.configuration); }

TEST_CASE("Conover's comparison agrees with his grass example") {
    // Practical Nonparametric Statistics, section 5.8: rank sums 38, 23.5, 24.5 and 34; the least difference is 11.5.
    const stats::Samples grasses{{4, 4, 3, 3, 4, 2, 1, 2, 3.5, 4, 4, 3.5},
                                 {3, 2, 1.5, 1, 2, 2, 3, 4, 1, 1, 2, 1},
                                 {2, 3, 1.5, 2, 1, 2, 2, 1, 2, 3, 3, 2},
                                 {1, 1, 4, 4, 3, 4, 4, 3, 3.5, 2, 1, 3.5}};
    const stats::Elimination result = stats::eliminate_by_ranks(grasses, 0.05);
    CHECK(result.order == std::vector<std::size_t>{1, 2, 3, 0});
    CHECK(result.worse == std::vector{true, false, false, false});
    CHECK(stats::eliminate_by_ranks(grasses, 0.01).worse == std::vector<bool>(4));
}

TEST_CASE("the paired t test rejects on either side of the p of Student's sleep data, 0.002833") {
    const stats::Samples sleep{{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4},
                               {0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0}};
    CHECK(stats::eliminate_by_t(sleep, 0.00284).worse == std::vector{true, false});
    CHECK(stats::eliminate_by_t(sleep, 0.00283).worse == std::vector{false, false});
}

TEST_CASE("nobody is dropped before the first test, and equals are never dropped") {
    for (const bool by_t : {false, true}) {
        Trial ordered{6, by_number};
        ordered.plan.race->rules = {.by_t = by_t, .first_test = 7};
        CHECK(ordered.race() == Ending::decided);
        CHECK(ordered.plan.race->survivors == std::vector<std::size_t>{0});
        CHECK(ordered.entrant(5).left == 7);

        Trial equal{6, [](const Slot& slot) { return 100.0 + slot.replication; }};
        equal.plan.race->rules.by_t = by_t;
        CHECK(equal.race() == Ending::no_blocks);
        CHECK(equal.plan.race->survivors.size() == 6);
    }
}

TEST_CASE("a race keeps its budget, and does not count a deterministic result twice") {
    Trial poor{6, [](const Slot& /*slot*/) { return 100.0; }};
    poor.heat.budget = 47;
    CHECK(poor.race() == Ending::no_budget);
    CHECK(poor.entrant(0).blocks.size() == 7);

    Trial fixed{3, by_number};
    for (Configuration& configuration : fixed.plan.configurations) configuration.seeded = false;
    CHECK(fixed.race() == Ending::no_blocks);
    CHECK(fixed.plan.race->steps == 4);
    CHECK(fixed.plan.race->survivors.size() == 3);
}

TEST_CASE("a failure drops its configuration, unless all fail on that block") {
    Trial trial{3, [](const Slot& slot) {
                    return slot.in_case == 0 || (slot.in_case == 2 && slot.configuration == 0) ? NAN : by_number(slot);
                }};
    trial.race();
    CHECK(trial.entrant(0).fate == Fate::failed);
    CHECK(trial.entrant(0).left == 3);
    CHECK(trial.plan.race->survivors == std::vector<std::size_t>{1});

    Trial hopeless{3, [](const Slot& /*slot*/) { return NAN; }};
    CHECK(hopeless.race() == Ending::all_failed);
    CHECK(hopeless.plan.race->steps == 5);
}

TEST_CASE("a veteran stays until the newcomers have had its blocks") {
    Trial trial{4, [](const Slot& slot) { return 200 - by_number(slot); }};
    trial.heat.veterans = 1;
    trial.heat.proven_blocks = 12;
    trial.race();
    CHECK(trial.entrant(1).left == 5);
    CHECK(trial.entrant(0).left == 12);
}

TEST_CASE("the surrogate finds a small effect and a valley that no single configuration's runs show") {
    Random random{1};
    std::vector<Coordinates> coordinates;
    std::vector<Surrogate::Runs> runs(200);
    for (int index = 0; index < std::ssize(runs); ++index) {
        const double share = random.unit();
        coordinates.push_back({0, {share}, {index % 2 == 0 ? "good" : "bad"}});
        // Later configurations meet other, longer instances.
        for (int block = index / 50; block < (index / 50) + 5; ++block)
            runs[index][block] =
                (block + 1) * (1000 + (index % 2) + (16 * std::pow(share - 0.3, 2)) + (6 * random.unit()));
    }
    const Surrogate surrogate{coordinates, runs};
    const double best = surrogate.estimate({0, {0.3}, {"good"}});
    CHECK(best < surrogate.estimate({0, {0.3}, {"bad"}}));
    CHECK(best < surrogate.estimate({0, {0.0}, {"good"}}));
    CHECK(best < surrogate.estimate({0, {0.6}, {"good"}}));
}

TEST_CASE("under noise, the best of thirty mostly wins, on a fraction of the runs") {
    int wins = 0;
    std::size_t runs = 0;
    for (int seed = 0; seed < 40; ++seed) {
        Random random(seed);
        Trial trial{30, [&](const Slot& slot) { return by_number(slot) + (5 * random.unit()); }};
        trial.race();
        wins += trial.plan.race->survivors.front() == 0 ? 1 : 0;
        for (const RaceRecord::Entrant& entrant : trial.plan.race->entrants) runs += entrant.blocks.size();
    }
    CHECK(wins >= 34);
    CHECK(runs < 40 * 30 * 40 / 5);
}

}  // namespace
}  // namespace shoplab
