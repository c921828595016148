#include "io/document.hpp"
#include "problems/fms/graph.hpp"
#include "problems/fms/interleaving.hpp"
#include "problems/fms/requests.hpp"
#include "problems/fms/window.hpp"

namespace shoplab::fms {
namespace {

const std::string small_line = R"(
route: [feed, print, print, stack]
types:
  - {name: a, processing: [1, 2, 2, 1], travel: [0, 6, 0], deadline: [null, 10, 4]}
  - {name: b, processing: [1, 2, 2, 1], travel: [0, 6, 0]}
changeover: {print: 1.5}
)";

std::string faults_in(const Request& request, Schedule schedule, const std::function<void(Schedule&)>& change) {
    change(schedule);
    std::string text;
    for (const std::string& fault : request.check(schedule)) text += fault + "\n";
    return text;
}

void shift(Operation& operation, Time by) {
    operation.start += by;
    operation.end += by;
}

TEST_CASE("three sheets take 32 one by one, and 16 together in the loop") {
    const auto request = request_of(small_line + "jobs: [{type: a, count: 3}]");
    CHECK(makespan_of(request->decode(request->encode_order({0, 1, 2}))) == 320);
    CHECK(makespan_of(request->decode({2, 1, 0})) == 160);
    CHECK(request->lower_bound().ticks() == 160);
    CHECK_CONTAINS(testing::input_error([&] { request->encode_order({1, 0, 2}); }), "keep their order");
    for (const Encoding& wrong : {Encoding{2, 0, 0}, Encoding{3, 2, 1}, Encoding{0, 0}})
        CHECK_THROWS_AS(request->decode(wrong), std::invalid_argument);
}

TEST_CASE("a deadline delays a first pass") {
    // The passes run a1 b1 a2 b2 with changeovers of 1.5, but b's second pass comes 10 after its first at the latest.
    const auto request = request_of(R"(
route: [print, print]
types: [{name: a, processing: [2, 2], travel: [18]}, {name: b, processing: [2, 2], travel: [1], deadline: [10]}]
changeover: {print: 1.5}
jobs: [a, b])");
    const Schedule schedule = request->decode({1, 0});
    CHECK(schedule[1].start == 200);
    CHECK(schedule[2].start == 135);
    CHECK(schedule[3].start == 235);
    CHECK(schedule[3].setup == 15);
}

TEST_CASE("the printer's checker names each kind of fault") {
    const auto request = request_of(small_line + R"(jobs: [a, b, b]
constraints: [{from: [J1, 1], to: [J3, 4], travel: 10, deadline: 30}])");
    // Passes at 1, 4.5 and 6.5, and at 10, 13.5 and 15.5.
    const Schedule good = request->decode({2, 1, 0});
    const auto moved = [&](int index, Time by) {
        return faults_in(*request, good, [&](Schedule& schedule) { shift(schedule[index], by); });
    };
    CHECK(moved(0, 0).empty());
    CHECK(moved(11, 10).empty());
    CHECK_CONTAINS(moved(5, -1), "J2 step 2 starts at 4.4, but J1 step 2 ends at 3 and the set-up takes 1.5");
    CHECK_CONTAINS(moved(2, -1), "J1 step 3 starts at 9.9, but J3 step 2 ends at 8.5 and the set-up takes 1.5");
    CHECK_CONTAINS(moved(10, -1), "J3 step 3 overlaps J2 step 3 on print");
    CHECK_CONTAINS(moved(7, -1), "J2 step 4 starts at 15.4, but J2 step 3 ends at 15.5 and the travel takes 0");
    CHECK_CONTAINS(moved(3, 21), "J1 step 4 starts 4.1 after J1 step 3, but the deadline is 4");
    CHECK_CONTAINS(moved(7, 50), "J3 step 4 overtakes J2 step 4 on stack");
    CHECK_CONTAINS(moved(6, 100), "J3 step 3 overtakes J2 step 3 on print");
    CHECK_CONTAINS(moved(11, 130), "J3 step 4 starts 30.5 after J1 step 1, but the deadline is 30");
    CHECK_CONTAINS(moved(11, -70), "J1 step 1 ends at 1 and the travel takes 10");
    CHECK_CONTAINS(faults_in(*request, good, [](Schedule& s) { s[5].setup = 0; }), "states a set-up of 0");
    CHECK_CONTAINS(faults_in(*request, good, [](Schedule& s) { s[5].end += 1; }), "processing time is 2");
    CHECK_CONTAINS(faults_in(*request, good, [](Schedule& s) { s.pop_back(); }), "J3 step 4 is missing");
}

TEST_CASE("a simplex sheet goes from the feeder to the second pass, and keeps the route's step numbers") {
    const auto request = request_of(R"(
route: [feed, print, print, stack]
types:
  - {name: duplex, processing: [1, 2, 2, 1], travel: [0, 6, 0]}
  - {name: simplex, processing: [1, null, 3, 1], travel: [4, 99, 0], deadline: [5, 1, null], skip: [2]}
jobs: [simplex, duplex])");
    // The passes are J2's first, J1's second and J2's second.
    const Schedule schedule = request->decode({0, 1, 1});
    REQUIRE(schedule.size() == 7);
    CHECK(schedule[1] == Operation{0, 2, 1, 0, 5, 8, 0});
    CHECK(schedule[4].start == 2);
    CHECK(makespan_of(schedule) == 13);
    CHECK(faults_in(*request, schedule, [](Schedule&) {}).empty());
    CHECK_CONTAINS(faults_in(*request, schedule, [](Schedule& s) { shift(s[1], 1); }),
                   "J1 step 3 starts 6 after J1 step 1");
    CHECK_CONTAINS(faults_in(*request, schedule, [](Schedule& s) { s[1].step = 1; }), "the type 'simplex' skips it");
    CHECK_CONTAINS(faults_in(*request, schedule, [](Schedule& s) { shift(s[4], 2); }), "J1 step 3 overlaps J2 step 2");
    for (const Encoding& wrong : {Encoding{0, 1}, Encoding{1, 1, 0}, Encoding{0, 0, 1}, Encoding{0, 2, 1}})
        CHECK_THROWS_AS(request->decode(wrong), std::invalid_argument);
}

/// Never if the window finds the order infeasible.
Time window_makespan(const Sheets& sheets, const PassOrder& order) {
    Window window{sheets};
    for (const Visit visit : order) {
        if (!window.take(sheets.line().pass_of(visit.step))) return never;
    }
    while (window.left() < sheets.count()) {
        if (!window.leave()) return never;
    }
    return window.end();
}

Time graph_makespan(const Request& request, const Encoding& interleaving) {
    try {
        return time_interleaving(request, interleaving).makespan;
    } catch (const std::invalid_argument&) {
        return never;  // A sheet would overtake another on a machine in the loop.
    }
}

TEST_CASE("the graph, the window and the checker agree with plain longest paths on every interleaving") {
    Random random{1};
    int feasible = 0;
    int infeasible = 0;
    for (int trial = 0; trial < 900; ++trial) {
        const auto request =
            trial < 400 ? random_request(random.between(1, 6), trial % 3, random) : small_request(trial % 3, random);
        CAPTURE(to_yaml(request->to_node()));
        Sheets sheets{*request, {.can_empty = false, .limit_loop = false}};
        sheets.add_all();
        std::vector<Job> reach;
        for (Job job = 0; job < sheets.count(); ++job) reach.push_back(sheets.reach(job));

        for_all_interleavings(*request, [&](const PassOrder& order) {
            const Time expected = plain_makespan(*request, order);
            ++(expected != never ? feasible : infeasible);
            const Encoding interleaving =
                interleaving_by(*request, [&](Visit visit) { return std::ranges::find(order, visit) - order.begin(); });
            REQUIRE(pass_order(*request, interleaving) == order);
            REQUIRE(graph_makespan(*request, interleaving) == expected);
            REQUIRE((request->conflict().empty() || expected == never));
            if (!request->conflict().empty()) return;

            REQUIRE(window_makespan(sheets, order) == expected);
            if (expected == never) return;
            REQUIRE(request->lower_bound().ticks() <= expected);
            Job furthest = 0;
            for (const Visit visit : order) REQUIRE((furthest = std::max(furthest, visit.job)) < reach[visit.job]);

            // The schedule is the earliest, so nothing in it can be a tick earlier.
            Schedule schedule = request->decode(interleaving);
            REQUIRE(request->check(schedule).empty());
            shift(schedule[random.below(schedule.size())], -1);
            REQUIRE(!request->check(schedule).empty());
        });
    }
    CHECK(feasible > 2000);
    CHECK(infeasible > 2000);
}

TEST_CASE("every algorithm names the constraints of an impossible request") {
    const auto request = request_of(R"(
route: [print, print]
types: [{name: a, processing: [2, 2], travel: [6], deadline: [7.5]}]
jobs: [a, a])");
    for (const Algorithm& algorithm : printer().algorithms) {
        const Outcome outcome = attempt(*request, algorithm.name);
        CHECK(outcome.status == status::no_schedule);
        CHECK_CONTAINS(outcome.message, "in conflict by 0.5");
        CHECK_CONTAINS(outcome.message, "J1 step 2 must start at most 7.5 after J1 step 1 (deadline)");
        CHECK_CONTAINS(outcome.message, "at least 8 after J1 step 1 (processing 2 and travel 6)");
    }
}

TEST_CASE("the generator makes the paper's categories") {
    std::int64_t sheets = 0;
    for (std::uint64_t seed = 1; seed <= 40; ++seed) {
        for (const auto& [category, types] : {std::pair{"H", 1}, {"RA", 2}, {"RB", 2}, {"BA", 5}, {"BB", 2}}) {
            const auto request = generated(category, "drawn", seed);
            CHECK(std::ssize(request->line().types) == types);
            if (category[0] == 'B') CHECK(request->to_node().at("jobs").items().size() == 5);
            CHECK(generated(category, "333", seed)->job_count() == 333);
            sheets += request->job_count();
        }
    }
    CHECK(static_cast<double>(sheets) / 200 == doctest::Approx(85552.0 / 701).epsilon(0.15));
}

TEST_CASE("the generator adds simplex sheets and passes to the same request") {
    const auto duplex = generated("BA", "400", 3);
    const auto mixed = generated("BA", "400", 3, "{simplex: 0.25, passes: 3}");
    CHECK(mixed->line().passes == std::vector{1, 2, 3});
    int simplex = 0;
    for (Job job = 0; job < 400; ++job) {
        const SheetType& type = mixed->type_of(job);
        CHECK(type.name.starts_with(duplex->type_of(job).name));
        CHECK((type.skipped == 0 || type.skipped == 0b110));
        simplex += type.visits(1) ? 0 : 1;
    }
    CHECK(simplex > 50);
    CHECK(simplex < 150);
}

}  // namespace
}  // namespace shoplab::fms
