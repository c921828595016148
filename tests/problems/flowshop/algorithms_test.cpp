#include "problems/flowshop/beam_pass.hpp"
#include "problems/flowshop/shops.hpp"

namespace shoplab::flowshop {
namespace {

Solution solved(const ShopPointer& shop, const std::string& algorithm, std::int64_t iterations,
                const std::string& settings = "{}", int threads = 1) {
    return testing::solve(the_problem(), *shop, algorithm, {{iterations}, 1, threads}, settings).solution;
}

TEST_CASE("NEH gives the makespans of the literature") {
    CHECK(solved(named_shop("ta001"), "neh", 1).cost.ticks() == 1286);
    CHECK(solved(named_shop("ta021"), "neh", 1).cost.ticks() == 2410);
    CHECK(solved(named_shop("ta051"), "neh", 1).cost.ticks() == 4082);
    CHECK(solved(named_shop("ta111"), "neh", 1).cost.ticks() == 26670);
}

TEST_CASE("start 0 of BR-NEH is NEH, and so is beta = 1") {
    for (const char* options : {"{}", "{servers: 2, loop: true}"}) {
        const ShopPointer shop = named_shop("ta011", options);
        const Solution plain = solved(shop, "neh", 1);
        CHECK(solved(shop, "br-neh", 1).encoding == plain.encoding);
        CHECK(solved(shop, "br-neh", 20, "beta: 1").encoding == plain.encoding);
        CHECK(solved(shop, "br-neh", 60, "beta: 0.3..0.4").cost.ticks() < plain.cost.ticks());
    }
}

TEST_CASE("the searches meet brute force, and no proof contradicts it") {
    Random random{1};
    for (int trial = 0; trial < 120; ++trial) {
        const bool plain = trial % 3 != 0;
        const ShopPointer shop = random_shop(random, 1 + (trial % (plain ? 7 : 5)), 1 + (trial % 8), trial % 2, 30,
                                             plain, trial % 10 == 1 ? 10'000'019 : 1);
        const Time optimum = brute_force(*shop);
        INFO(trial);
        CHECK(solved(shop, "ig", 100, "temperature: 5").cost.ticks() == optimum);
        CHECK(solved(shop, "auto", plain ? 100'000 : 200).cost.ticks() == optimum);
        if (!plain) continue;
        const Solution proof = solved(shop, "beam", 100);
        CHECK(proof.cost.ticks() == optimum);
        CHECK(proof.lower_bound.ticks() == optimum);
        for (const int width : {1, 3, 20}) {
            Run run{{}, Cost{}};
            const BeamResult result = beam_pass(*shop, width, optimum + 2, 0.1, run);
            if (result.exhaustive) CHECK(result.better.value().makespan == optimum);
        }
    }
}

TEST_CASE("beam and auto prove Taillard's known optima") {
    for (const char* algorithm : {"beam", "auto"}) {
        const Solution solution = solved(named_shop("ta004"), algorithm, 1'000'000);
        CHECK(solution.cost.ticks() == 1293);
        CHECK(solution.lower_bound.ticks() == 1293);
    }
}

TEST_CASE("a beam at its memory cap ends without a proof") {
    Random random{2};
    const ShopPointer shop = random_shop(random, 12, 150, 1, 99, true);
    const Solution solution = solved(shop, "beam", 1'000, "memory: 1");
    CHECK(solution.iterations < 20);
    CHECK(solution.lower_bound.ticks() == shop->lower_bound().ticks());
}

TEST_CASE("an iteration budget gives one schedule on 1, 2 and 8 threads") {
    struct Trial {
        const char* algorithm;
        std::int64_t iterations;
        const char* settings;
        const char* instance;
        const char* options;
    };
    for (const Trial& trial : {Trial{"br-neh", 200, "{}", "ta021", "{}"},
                               {"br-neh", 30, "{}", "ta005", "{servers: 2, loop: true}"},
                               {"br-neh", 500, "{}", "ta004", "{loop: true}"},
                               {"ig", 250, "searches: 3", "ta011", "{}"},
                               {"auto", 40, "{}", "ta021", "{}"},
                               {"auto", 1500, "searches: 2", "ta081", "{}"},
                               {"auto", 50, "searches: 3", "ta041", "{servers: 3}"},
                               {"auto", 6, "searches: 2", "ta005", "{loop: true}"},
                               {"beam", 10, "{}", "ta051", "{}"}}) {
        INFO(std::string{trial.algorithm}, " ", std::string{trial.instance});
        const ShopPointer shop = named_shop(trial.instance, trial.options);
        const Solution alone = solved(shop, trial.algorithm, trial.iterations, trial.settings);
        for (const int threads : {2, 8}) {
            const Solution shared = solved(shop, trial.algorithm, trial.iterations, trial.settings, threads);
            CHECK(shared.encoding == alone.encoding);
            CHECK(shared.iterations == alone.iterations);
        }
    }
}

TEST_CASE("a run that is out of time at once still has a checked schedule") {
    for (const char* options : {"{}", "{servers: 2, loop: true}"}) {
        for (const char* algorithm : {"br-neh", "ig", "auto"}) {
            CHECK(testing::solve(the_problem(), *named_shop("ta101", options), algorithm, {{.cpu_seconds = 1e-9}})
                      .solution.encoding.size() == 200);
        }
    }
}

}  // namespace
}  // namespace shoplab::flowshop
