#include "base/text.hpp"
#include "formats/schedule_file.hpp"
#include "formats/taillard.hpp"
#include "io/document.hpp"
#include "problems/flowshop/shops.hpp"

namespace shoplab::flowshop {
namespace {

const std::string looped = R"(
machines: [a, {name: b, servers: 2}, c]
route: [a, b, c, b]
jobs: [{processing: [1, [5, 2], 1]}, {processing: [1, [1, 4], 3]}, {processing: [1, 2, 1]}])";

TEST_CASE("servers and a loop, worked by hand") {
    // J2 overtakes J1 on b. J3 joins server 2, free at 3, and must come back to it though server 1 is free at 9.
    // J1 and J3 wait for c, where J3 arrived first.
    const Schedule expected{{0, 0, 0, 0, 0, 1}, {0, 1, 1, 0, 1, 6}, {0, 2, 2, 0, 7, 8}, {0, 3, 1, 0, 8, 10},
                            {1, 0, 0, 0, 1, 2}, {1, 1, 1, 1, 2, 3}, {1, 2, 2, 0, 3, 6}, {1, 3, 1, 1, 6, 10},
                            {2, 0, 0, 0, 2, 3}, {2, 1, 1, 1, 3, 5}, {2, 2, 2, 0, 6, 7}, {2, 3, 1, 1, 10, 12}};
    const ShopPointer shop = from_yaml(looped);
    CHECK(shop->decode({0, 1, 2}) == expected);
    CHECK(shop->check(expected).empty());
    CHECK_THROWS(shop->decode({0, 1, 1}));
}

TEST_CASE("the checker finds each kind of fault") {
    const ShopPointer shop = from_yaml(looped);
    const auto faults = [&](std::size_t index, Operation changed) {
        Schedule schedule = shop->decode({0, 1, 2});
        schedule[index] = changed;
        return join(shop->check(schedule));
    };
    CHECK_CONTAINS(faults(11, {2, 3, 1, 0, 10, 12}), "does not return to server 2");
    CHECK_CONTAINS(faults(11, {2, 3, 1, 1, 9, 11}), "overlaps J2 step 4");
    CHECK_CONTAINS(faults(11, {2, 3, 1, 1, 10, 11}), "lasts 1");
    CHECK_CONTAINS(faults(11, {2, 3, 1, 2, 10, 12}), "unit 3");
    CHECK_CONTAINS(faults(11, {2, 3, 0, 0, 10, 12}), "belongs on b");
    CHECK_CONTAINS(faults(11, {2, 2, 2, 0, 6, 7}), "is missing");
    CHECK_CONTAINS(faults(3, {0, 3, 1, 0, 7, 9}), "starts before step 3 ends");
    CHECK_CONTAINS(faults(0, {0, 0, 0, 0, -1, 0}), "before time 0");

    const ShopPointer plain = from_yaml("{machines: [a, b], jobs: [{processing: [1, 1]}, {processing: [1, 1]}]}");
    CHECK_CONTAINS(join(plain->check({{0, 0, 0, 0, 0, 1}, {1, 0, 0, 0, 1, 2}, {1, 1, 1, 0, 2, 3}, {0, 1, 1, 0, 3, 4}})),
                   "one job order");
}

TEST_CASE("every sequence gives a feasible schedule, and none beats the bound") {
    Random random{1};
    for (int trial = 0; trial < 400; ++trial) {
        const ShopPointer shop = random_shop(random, 1 + (trial % 5), 1 + (trial / 5 % 4), trial % 2,
                                             trial % 4 < 2 ? 4 : 50, trial % 3 == 0);
        const Schedule schedule = shop->decode(shuffled(shop->job_count(), random));
        CHECK(join(shop->check(schedule)).empty());
        CHECK(makespan_of(schedule) <= shop->longest_makespan());
        CHECK(shop->lower_bound().ticks() <= brute_force(*shop));
        if (shop->is_plain() && shop->steps() <= 2)
            CHECK(shop->lower_bound().ticks() == brute_force(*shop));  // Johnson's rule.
        CHECK(from_yaml(to_yaml(shop->to_node()))->digest() == shop->digest());
    }
}

TEST_CASE("decimal times are exact, also in a schedule from another program") {
    const ShopPointer shop = from_yaml("{machines: [a, b], jobs: [{processing: [0.1, 0.2]}]}");
    CHECK(shop->shop().scale.format(makespan_of(shop->decode({0}))) == "0.3");
    const auto verify = [&](const std::string& end, const std::string& makespan) {
        return verify_schedule(
            *shop, "flowshop",
            testing::yaml("{makespan: " + makespan +
                          ", operations: [{job: J1, step: 1, machine: a, unit: 1, "
                          "start: 0, end: 0.1}, {job: J1, step: 2, machine: b, unit: 1, start: 0.1, end: " +
                          end + "}]}"));
    };
    CHECK(verify("0.30000000000000004", "0.3").faults.empty());
    CHECK_CONTAINS(join(verify("0.3", "0.2").faults), "the schedule ends at 0.3");
    CHECK_CONTAINS(testing::input_error([&] { verify("0.31", "0.3"); }), "no multiple of 0.1");
}

TEST_CASE("bad instances are refused with their place") {
    const auto error = [](const std::string& text, const std::string& options = "{}") {
        return testing::input_error([&] { from_yaml(text, options); });
    };
    CHECK_CONTAINS(error("machines: [a, b]\njobs: [{processing: [1]}]"),
                   "test.yaml:2:21: expected one time for each of the 2 machines");
    CHECK_CONTAINS(error("machines: [a]\njobs: [{processing: [-1]}]"), "negative");
    CHECK_CONTAINS(error("machines: [a]\njobs: [{processing: [[1, 2]]}]"), "1 visit to a");
    CHECK_CONTAINS(error("machines: [saw, b]\nroute: [sav, b]\njobs: [{processing: [1, 1]}]"), "did you mean 'saw'?");
    CHECK_CONTAINS(error("machines: [a, b]\nroute: [a]\njobs: [{processing: [1, 1]}]"), "never visits the machine 'b'");
    CHECK_CONTAINS(error("machines: [a, b]\njobs: [{processing: [1, 1]}]", "loop: true"), "at least 3 machines");
    CHECK_CONTAINS(error(looped, "servers: 2"), "do not apply");
}

TEST_CASE("a best-known value belongs to the plain instance alone") {
    CHECK(the_problem().best_known(*named_shop("ta004")) == testing::cost(1293));
    CHECK_FALSE(the_problem().best_known(*named_shop("ta004", "servers: 2")));
    CHECK(named_shop("ta004", "loop: true")->route() == std::vector{0, 1, 2, 3, 2, 3, 4});
}

TEST_CASE("the built-in instances equal Taillard's files") {
    const auto folder = testing::shared_data("taillard");
    if (!folder) return;
    for (std::size_t first = 0; first < 120; first += 10) {
        const TaillardInstance& size = taillard_instances()[first];
        const std::string file =
            (*folder / ("tai" + std::to_string(size.jobs) + "_" + std::to_string(size.machines) + ".txt")).string();
        const std::vector<NamedOrigin> origins = origins_in_file(catalog(), file);
        REQUIRE(origins.size() == 10);
        const std::vector<Matrix> matrices = parse_matrices(*origins[0].origin.text, {});
        for (std::size_t index = 0; index < 10; ++index) {
            CHECK(std::ranges::equal(matrices[index].times, taillard_instances()[first + index].matrix().times, {},
                                     &Decimal::millionths, &Decimal::millionths));
        }
        CHECK(named_shop(file + "#3")->times() == named_shop(taillard_instances()[first + 2].name)->times());
    }
}

}  // namespace
}  // namespace shoplab::flowshop
