// Each fast path against a plain twin.
#include <tuple>

#include "problems/flowshop/lane_starts.hpp"
#include "problems/flowshop/loop_insertion.hpp"
#include "problems/flowshop/neighbourhood.hpp"
#include "problems/flowshop/shops.hpp"
#include "problems/flowshop/taillard_insertion.hpp"

namespace shoplab::flowshop {
namespace {

Placement simulated_best(const FlowShop& shop, const Sequence& sequence, int job, Time cutoff = never) {
    Placement best{-1, cutoff};
    Simulation simulation{shop};
    for (int position = 0; position <= std::ssize(sequence); ++position) {
        Sequence trial = sequence;
        trial.insert(trial.begin() + position, job);
        if (const Time makespan = simulation.makespan(trial); makespan < best.makespan) best = {position, makespan};
    }
    return best;
}

/// Odd shapes, and totals on either side of what 16, 31 and 32 bits hold.
std::vector<ShopPointer> awkward_shops() {
    Random random{2};
    std::vector<ShopPointer> shops;
    for (const auto& [jobs, machines] : {std::pair{1, 4}, {2, 1}, {9, 1}, {5, 60}, {37, 3}, {18, 7}}) {
        shops.push_back(random_shop(random, jobs, machines, 0, 3, true));
        shops.push_back(random_shop(random, jobs, machines, 1, 99, true));
    }
    for (const Time edge : {Time{65'535}, Time{1} << 31, Time{UINT32_MAX}}) {
        for (const Time total : {edge - 1, edge, edge + 1}) {
            shops.push_back(std::make_shared<FlowShop>(Shop{numbered_names("J", 3), {{"M"}}}, std::vector{0},
                                                       std::vector<Time>{total - 3, 1, 2}));
        }
        for (const Time share : {100, 130, 200}) shops.push_back(random_shop(random, 9, 8, 1, 9, true, edge / share));
    }
    return shops;
}

TEST_CASE("Taillard's acceleration and the loop evaluator equal the simulation") {
    Random random{1};
    for (int trial = 0; trial < 1'500; ++trial) {
        const Time factor = trial % 50 == 1 ? Time{1} << 41 : 1;
        const ShopPointer shop = random_shop(random, 1 + (trial % 11), 1 + (trial % 7), trial % 10 == 3 ? 0 : 1,
                                             trial % 2 == 0 ? 3 : 40, trial % 5 == 0, factor);
        LoopInsertion looping{*shop};
        for (int turn = 0; turn < 2; ++turn) {
            Sequence sequence = shuffled(shop->job_count(), random);
            CHECK(looping.makespan(sequence) == Simulation{*shop}.makespan(sequence));
            const int job = sequence.back();
            sequence.resize(turn == 0 ? random.below(sequence.size()) : sequence.size() - 1);
            const Placement expected = simulated_best(*shop, sequence, job);
            CHECK(looping.best_position(sequence, job) == expected);
            CHECK(looping.best_position(sequence, job, expected.makespan + 1) == expected);
            CHECK(looping.best_position(sequence, job, expected.makespan).position == -1);
            if (shop->is_plain()) CHECK(TaillardInsertion{*shop}.best_position(sequence, job) == expected);
        }
    }
}

TEST_CASE("starts in lanes equal scalar starts") {
    Random random{3};
    for (const ShopPointer& shop : awkward_shops()) {
        std::vector<Scored> lists(19);
        std::vector<Scored> expected(lists.size());
        TaillardInsertion insertion{*shop};
        for (std::size_t lane = 0; lane < lists.size(); ++lane) {
            for (const int job : lists[lane].sequence = shuffled(shop->job_count(), random)) {
                const Placement best = insertion.best_position(expected[lane].sequence, job);
                expected[lane].sequence.insert(expected[lane].sequence.begin() + best.position, job);
                expected[lane].makespan = best.makespan;
            }
        }
        on_every_target([&] {
            std::vector<Scored> starts = lists;
            LaneScratch scratch;
            Run run{{}, Cost{}};
            REQUIRE(insert_in_lanes(*shop, starts, scratch, run));
            CHECK(std::ranges::equal(starts, expected, {}, &Scored::sequence, &Scored::sequence));
            CHECK(std::ranges::equal(starts, expected, {}, &Scored::makespan, &Scored::makespan));
        });
    }
}

/// When each machine is done with `jobs`; backwards, with the machines in reverse too.
std::vector<Time> finishing_times(const FlowShop& shop, const Sequence& jobs, bool backwards) {
    std::vector<Time> ends(shop.steps());
    for (const int job : backwards ? Sequence{jobs.rbegin(), jobs.rend()} : jobs) {
        Time end = 0;
        for (int count = 0; count < shop.steps(); ++count) {
            const int machine = backwards ? shop.steps() - 1 - count : count;
            ends[machine] = end = std::max(end, ends[machine]) + shop.time(job, machine);
        }
    }
    return ends;
}

Placement plain_best_move(const FlowShop& shop, Sequence sequence, int from, TieBreak tie_break) {
    const int job = sequence[from];
    sequence.erase(sequence.begin() + from);
    std::tuple best{never, never, -1};
    for (int position = 0; position <= std::ssize(sequence); ++position) {
        Sequence front{sequence.begin(), sequence.begin() + position};
        front.push_back(job);
        std::vector<Time> paths = finishing_times(shop, front, false);
        std::ranges::transform(paths, finishing_times(shop, {sequence.begin() + position, sequence.end()}, true),
                               paths.begin(), std::plus{});
        const Time idle =
            tie_break == TieBreak::idle ? std::accumulate(paths.begin(), paths.end(), -shop.total_work()) : 0;
        if (position != from) best = std::min(best, {std::ranges::max(paths), idle, position});
    }
    return {std::get<2>(best), std::get<0>(best)};
}

TEST_CASE("the neighbourhood in lanes equals plain moves") {
    Random random{4};
    for (const ShopPointer& shop : awkward_shops()) {
        if (shop->job_count() < 2) continue;
        Scored current{shuffled(shop->job_count(), random)};
        current.makespan = Simulation{*shop}.makespan(current.sequence);
        Sequence from = shuffled(shop->job_count(), random);
        from.resize(std::min(shop->job_count(), lane_block));
        for (const TieBreak tie_break : {TieBreak::first, TieBreak::idle}) {
            std::vector<Placement> expected;
            for (const int position : from)
                expected.push_back(plain_best_move(*shop, current.sequence, position, tie_break));
            on_every_target([&] {
                std::vector<Placement> moves(from.size());
                Neighbourhood{*shop, tie_break}.best_moves(current, from, moves);
                for (std::size_t lane = 0; lane < from.size(); ++lane) {
                    CHECK(moves[lane].makespan == expected[lane].makespan);
                    if (moves[lane].makespan <= current.makespan)
                        CHECK(moves[lane].position == expected[lane].position);
                }
            });
        }
    }
}

TEST_CASE("every algorithm gives one schedule on every vector target") {
    for (const ShopPointer& shop : awkward_shops()) {
        for (const char* algorithm : {"br-neh", "ig", "beam", "auto"}) {
            std::optional<Encoding> first;
            on_every_target([&] {
                const Encoding encoding = testing::solve(the_problem(), *shop, algorithm, {{4}}).solution.encoding;
                CHECK(encoding == first.value_or(encoding));
                first = encoding;
            });
        }
    }
}

}  // namespace
}  // namespace shoplab::flowshop
