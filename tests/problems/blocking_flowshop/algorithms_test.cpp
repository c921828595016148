#include <fmt/format.h>
#include <hwy/targets.h>

#include "problems/blocking_flowshop/beam.hpp"
#include "problems/blocking_flowshop/construction.hpp"
#include "problems/blocking_flowshop/factories.hpp"

namespace shoplab::blocking_flowshop {
namespace {

using testing::yaml;

Solution solve(const Factory& factory, const std::string& algorithm, const std::string& settings = "{}",
               std::int64_t iterations = 1, int threads = 1) {
    static const Problem blocking = problem();
    return testing::solve(blocking, factory, algorithm, {{.iterations = iterations}, 1, threads}, settings).solution;
}

TEST_CASE("blocking-flowshop: the rules order the example as worked by hand") {
    // Job:  A   B   C   D   E
    // Work 16  13  12  11  13
    // S1   35  20  24  20  27
    // S2   13  19  12  13  12
    const auto factory = example();
    Run run{{}, Cost{}};
    Construction construction{*factory, default_mu, run};
    CHECK(construction.order(Rule::lpt) == Sequence{0, 1, 4, 2, 3});
    CHECK(construction.order(Rule::spt) == Sequence{3, 2, 1, 4, 0});
    CHECK(construction.order(Rule::tra) == Sequence{1, 0, 3, 2, 4});
    CHECK(construction.order(Rule::pal) == Sequence{1, 3, 2, 4, 0});
}

TEST_CASE("blocking-flowshop: PF1, PF2 and HPF weigh set-ups and the finish differently") {
    // As first jobs they end at 7, 9 and 4, and the second machine waits 6, 2 and 3 for them. For J1 that is a set-up.
    const auto factory = factory_from(
        yaml("{machines: [a, b], jobs: [{processing: [1, 1]}, {processing: [2, 7]}, {processing: [3, 1]}], "
             "setups: {b: {initial: [6, 0, 0]}}}"));
    Run run{{}, Cost{}};
    Construction construction{*factory, default_mu, run};
    CHECK(construction.order(Rule::pf1).front() == 0);
    CHECK(construction.order(Rule::pf2).front() == 1);
    CHECK(construction.order(Rule::hpf).front() == 2);
}

TEST_CASE("blocking-flowshop: the allocations share out jobs as worked by hand") {
    // In LPT order. J1 and J2 open the lines, and leave them at (1, 10) and (8, 9). J3 would end at 11 after J1 and at
    // 15 after J2; before J2 it makes that line end at 15 too. J1 and J2 together reach the mean load of 13.
    const auto factory = factory_from(
        yaml("{lines: 2, machines: [a, b], jobs: [{processing: [1, 9]}, {processing: [8, 1]}, {processing: [6, 1]}]}"));
    Run run{{}, Cost{}};
    Construction construction{*factory, default_mu, run};
    const auto lines = [&](int method) { return construction.build(Rule::lpt, static_cast<Allocation>(method)).lines; };
    CHECK(lines(1) == std::vector<Sequence>{{0}, {1, 2}});
    CHECK(lines(2) == std::vector<Sequence>{{0, 2}, {1}});
    CHECK(lines(3) == std::vector<Sequence>{{0, 1}, {2}});
    CHECK(lines(4) == std::vector<Sequence>{{0}, {2, 1}});
    CHECK(lines(5) == std::vector<Sequence>{{0, 2}, {1}});
    // SPT fills a line with J3 and J2, and NEH cannot shorten it.
    CHECK(construction.build(Rule::spt, Allocation::equal_load).lines == std::vector<Sequence>{{2, 1}, {0}});
    // RCP0 opens with J1 and J3, which idle the second machine least, and J3's line is free first.
    CHECK(construction.rcp0().lines == std::vector<Sequence>{{0}, {2, 1}});
}

TEST_CASE("blocking-flowshop: NEH turns a line round where that is shorter") {
    // LPT's order ends at 15, the other at 11.
    const auto factory = factory_from(yaml("{machines: [a, b], jobs: [{processing: [9, 1]}, {processing: [1, 5]}]}"));
    CHECK(solve(*factory, "constructive", "{rule: lpt, allocation: 1}").encoding == Encoding{1, 0});
}

TEST_CASE("blocking-flowshop: every heuristic gives a checked schedule, which its multi-start begins with") {
    Random random{1};
    for (int trial = 0; trial < 12; ++trial) {
        const auto factory = random_factory(random, random.between(1, 12), random.between(1, 4), random.between(1, 6));
        for (const char* rule : {"lpt", "spt", "tra", "pal", "pf1", "pf2", "hpf"}) {
            for (int allocation = 1; allocation <= 5; ++allocation) {
                const std::string factors = fmt::format("rule: {}\nallocation: {}\n", rule, allocation);
                const Solution plain = solve(*factory, "constructive", factors);
                CHECK(solve(*factory, "br-constructive", factors + "heuristic: constructive").encoding ==
                      plain.encoding);
            }
        }
        CHECK(solve(*factory, "combined").cost.ticks() ==
              std::min(solve(*factory, "rcp0").cost.ticks(),
                       solve(*factory, "constructive", "{rule: hpf, allocation: 3}").cost.ticks()));
    }
}

TEST_CASE("blocking-flowshop: biased starts improve on each kind of heuristic") {
    const auto factory = generated("{jobs: 25, machines: 5, lines: 3}");
    for (const std::string heuristic : {"combined", "rcp0", "constructive"}) {
        CHECK(solve(*factory, "br-constructive", "heuristic: " + heuristic, 200).cost.ticks() <
              solve(*factory, heuristic).cost.ticks());
    }
}

TEST_CASE("blocking-flowshop: auto and ig equal brute force") {
    Random random{2};
    for (int trial = 0; trial < 108; ++trial) {
        const int jobs = 1 + (trial % 6);
        const int machines = std::array{1, 2, 5}[trial / 6 % 3];
        const int lines = std::array{1, 2, 3, 8}[random.below(4)];
        const auto factory = random_factory(random, jobs, machines, lines, trial % 7 == 0 ? 1'000'000'000 : 1);
        const Time optimum = brute_force(*factory);
        CAPTURE(trial);
        CHECK(solve(*factory, "auto", "{}", 500).cost.ticks() == optimum);
        CHECK(solve(*factory, "ig", "{}", 500).cost.ticks() == optimum);
    }
}

TEST_CASE("blocking-flowshop: a line stays empty where opening it costs more") {
    const auto factory =
        factory_from(yaml("{lines: 2, machines: [a], jobs: [{processing: [1]}, {processing: [1]}], "
                          "setups: {a: {initial: [50, 0]}}}"));
    CHECK(solve(*factory, "auto", "{}", 10).cost.ticks() == 2);
}

TEST_CASE("blocking-flowshop: a beam pass knows its makespan, and learnt prices shorten it") {
    const auto factory = generated("{jobs: 100, machines: 5, lines: 2, setups: none}");
    Run run{{}, Cost{}};
    const LaneTables tables{*factory, factory->total_work(), run};
    Beam beam{tables, run};
    const Lineup first = beam.pass(20).value();
    CHECK(makespan_of(factory->decode(first.encoding())) == first.value);
    for (int pass = 0; pass < 30; ++pass) {
        beam.learn(0.02);
        beam.pass(4);
    }
    CHECK(beam.pass(20).value().value < first.value);
}

TEST_CASE("blocking-flowshop: threads and vector targets change no result") {
    const auto factory = generated("{jobs: 40, machines: 4, lines: 3, setups: medium}");
    for (const auto& [algorithm, settings] :
         {std::pair{"br-constructive", "{}"}, {"ig", "{searches: 3}"}, {"auto", "{searches: 2}"}}) {
        const Encoding expected = solve(*factory, algorithm, settings, 100).encoding;
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            CHECK(solve(*factory, algorithm, settings, 100, 2).encoding == expected);
        }
        hwy::SetSupportedTargetsForTest(0);
    }
}

TEST_CASE("blocking-flowshop: a search with no time still gives a whole schedule") {
    const auto factory = generated("{jobs: 80, machines: 3, lines: 4}");
    for (const char* algorithm : {"br-constructive", "ig", "auto"})
        CHECK(testing::solve(problem(), *factory, algorithm, {{.seconds = 1e-9}}).ok());
}

}  // namespace
}  // namespace shoplab::blocking_flowshop
