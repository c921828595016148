#include "problems/group_machines/block_moves.hpp"
#include "problems/group_machines/greedy.hpp"
#include "problems/group_machines/job_moves.hpp"
#include "problems/group_machines/mills.hpp"

namespace shoplab::group_machines {
namespace {

const Sequences papers_start{{5, 2, 8, 0}, {4, 1, 6}, {3, 7}};

/// The paper's way: look through the whole matrix for each pair.
std::vector<Pair> plain_greedy_pairs(const Jobs& jobs) {
    std::vector<Pair> pairs;
    std::vector<int> left(jobs.size());
    std::iota(left.begin(), left.end(), 0);
    while (true) {
        Time most = 0;
        Pair best;
        for (const int follower : left) {
            for (const int leader : left) {
                const Time saved =
                    jobs[leader].length() + jobs[follower].length() - plain_pair_end(jobs[leader], jobs[follower]);
                if (leader == follower || saved <= most) continue;
                most = saved;
                best = {leader, follower};
            }
        }
        if (most == 0) return pairs;
        pairs.push_back(best);
        std::erase_if(left, [&](int job) { return job == best.leader || job == best.follower; });
    }
}

TEST_CASE("mills: greedy builds the schedule of the paper's Figure 4, which takes 38") {
    const Mills instance = example("nine-slabs");
    const Solution solution = solve(*instance, "greedy", 1).solution;
    CHECK(solution.cost.ticks() == 38);
    CHECK(instance->sequences(solution.encoding) == papers_start);
}

TEST_CASE("mills: joining J7 with J8 gives the 33 of the paper's Figure 5") {
    const Mills instance = example("nine-slabs");
    Roster roster{instance->jobs(), papers_start};
    join(instance->jobs(), roster, 6, 7);
    CHECK(roster.sequences() == Sequences{{5, 2, 8, 0}, {4, 1, 3}, {6, 7}});
    CHECK(roster.makespan() == 33);
}

TEST_CASE("mills: the sweep finds the pairs that the matrix gives") {
    Random random{1};
    for (int trial = 0; trial < 210; ++trial) {
        const Jobs jobs = random_jobs(random.between(1, 40), trial, random);
        CHECK(greedy_pairs(jobs, carry_on) == plain_greedy_pairs(jobs));
    }
}

TEST_CASE("mills: heads and tails foretell what decoding gives") {
    Random random{2};
    for (int trial = 0; trial < 35; ++trial) {
        const Mills instance = mills_of(random_jobs(12, trial, random), 1);
        Line line{instance->jobs()};
        std::vector<int> plain;
        for (int change = 0; change < 200; ++change) {
            const int from = random.between(0, line.size());
            const int to = std::min(line.size(), from + random.below(3));
            std::vector<int> added(random.below(3));
            for (int& job : added) job = random.below(12);
            plain.insert(plain.erase(plain.begin() + from, plain.begin() + to), added.begin(), added.end());
            const Time expected = instance->makespan({plain});
            CHECK(line.length_with(from, to, added) == expected);
            if (added.size() == 1) CHECK(line.length_with(from, to, added[0]) == expected);
            line.replace(from, to, added);
            REQUIRE(line.length() == expected);
        }
    }
}

TEST_CASE("mills: the block moves do what they say") {
    Run run{{}, Cost{}};
    Random random{3};
    // J1 to J4 pair with one another and then take 5; the others pair with none.
    const Jobs jobs{{1, 2, 1}, {1, 2, 1}, {1, 2, 1}, {1, 2, 1}, {3, 0, 3}, {4, 0, 4}, {5, 0, 5}};
    BlockMoves moves{jobs, run, random};

    Roster roster{jobs, {{0, 1, 4, 6}, {5}}};
    CHECK(moves.insert(roster));
    CHECK(roster.sequences() == Sequences{{4, 6}, {0, 1, 5}});
    CHECK_FALSE(moves.insert(roster));
    CHECK(moves.exchange(roster));
    CHECK(roster.makespan() == 15);
    CHECK_FALSE(moves.exchange(roster));

    roster = Roster{jobs, {{4, 5, 6}, {0}}};
    CHECK(moves.insert(roster));
    CHECK(roster.sequences() == Sequences{{5, 6}, {0, 4}});

    roster = Roster{jobs, {{2, 6}, {4, 3}}};
    moves.relocate(roster);
    CHECK(roster.sequences() == Sequences{{6}, {3, 2, 4}});
}

TEST_CASE("mills: after a descent no single job can be moved to shorten the bottleneck") {
    Random random{4};
    Run run{{}, Cost{}};
    for (int trial = 0; trial < 28; ++trial) {
        const Mills instance = mills_of(random_jobs(10, trial, random), 2);
        JobMoves moves{instance->jobs(), run, random};
        Roster roster{instance->jobs(), {{0, 1, 2, 3, 4, 5, 6, 7}, {8, 9}}};
        moves.descend(roster);
        const int longer = roster.bottleneck();
        for (int from = 0; from < roster.line(longer).size(); ++from) {
            for (int to = 0; to <= roster.line(1 - longer).size(); ++to) {
                Sequences moved = roster.sequences();
                moved[1 - longer].insert(moved[1 - longer].begin() + to, moved[longer][from]);
                moved[longer].erase(moved[longer].begin() + from);
                CHECK(instance->makespan(moved) >= roster.makespan());
                if (to == roster.line(1 - longer).size()) continue;
                Sequences swapped = roster.sequences();
                std::swap(swapped[longer][from], swapped[1 - longer][to]);
                CHECK(instance->makespan(swapped) >= roster.makespan());
            }
        }
    }
}

TEST_CASE("mills: all 864 configurations of iga give checked schedules") {
    Random random{5};
    const std::vector<std::string> styles{"block", "classical", "none"};
    for (int code = 0; code < 864; ++code) {
        int rest = code;
        const auto level = [&](const std::vector<std::string>& levels) {
            return levels[std::exchange(rest, rest / static_cast<int>(levels.size())) % levels.size()];
        };
        std::string settings = "initialization: " + level({"greedy", "random"});
        settings += "\ndestruction: " + level({"block", "classical"});
        settings += "\ninsert: " + level(styles);
        settings += "\nexchange: " + level(styles);
        settings += "\nrelocation: " + level({"true", "false"});
        settings += "\nnew_solutions: " + level({"1", "3", "5", "10"});
        settings += "\nage: " + level({"10", "30", "inf"});
        const Mills instance = mills_of(random_jobs(random.between(1, 20), code, random), random.between(1, 5));
        const Time makespan = solve(*instance, "iga", 40, settings).solution.cost.ticks();
        if (code % 2 == 0) CHECK(makespan <= solve(*instance, "greedy", 1).solution.cost.ticks());
    }
}

TEST_CASE("mills: iga is optimal on nine in ten of the paper's smallest instances, as in its Table 4") {
    int optimal = 0;
    for (int seed = 0; seed < 120; ++seed) {
        const Mills instance = generated(5, 2 + (seed % 2), 1 + (seed % 3), seed);
        const Time optimum = brute_force(instance->jobs(), instance->machine_count());
        optimal += solve(*instance, "iga", 1000).solution.cost.ticks() == optimum ? 1 : 0;
    }
    CHECK(optimal >= 108);
}

TEST_CASE("mills: the paper's moves never part a pair without making another, but the classical ones do") {
    const Mills instance = mills_of({{1, 2, 1}, {1, 2, 1}}, 2);
    CHECK(solve(*instance, "iga", 100).solution.cost.ticks() == 5);
    CHECK(solve(*instance, "iga", 100, "insert: classical").solution.cost.ticks() == 4);
}

TEST_CASE("mills: the rivals come close to brute force") {
    for (const std::string algorithm : {"iga-o", "gvns", "hbrga"}) {
        Random random{6};
        int optimal = 0;
        for (int trial = 0; trial < 70; ++trial) {
            const Mills instance = mills_of(random_jobs(random.between(1, 7), trial, random), random.between(1, 4));
            const Time optimum = brute_force(instance->jobs(), instance->machine_count());
            optimal += solve(*instance, algorithm, 300).solution.cost.ticks() == optimum ? 1 : 0;
        }
        CHECK_MESSAGE(optimal >= 63, algorithm);
    }
}

TEST_CASE("mills: runs repeat, report their gap, and give a schedule when interrupted at once") {
    const Mills instance = generated(80, 13, 3, 7);
    const std::atomic<bool> raised{true};
    for (const std::string algorithm : {"auto", "greedy", "iga", "iga-o", "gvns", "hbrga"}) {
        CAPTURE(algorithm);
        const Solution solution = solve(*instance, algorithm, 3).solution;
        CHECK(solution.encoding == solve(*instance, algorithm, 3).solution.encoding);
        const double ratio =
            static_cast<double>(solution.cost.ticks()) / static_cast<double>(instance->lower_bound().ticks());
        CHECK(solution.measures.at(0) == doctest::Approx(100 * (ratio - 1)));
        CHECK(testing::solve(problem(), *instance, algorithm, {.stop = &raised}).interrupted);
        CHECK(testing::solve(problem(), *instance, algorithm, {.budget = {.cpu_seconds = 0.003}}).ok());
    }
}

}  // namespace
}  // namespace shoplab::group_machines
