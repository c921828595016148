#include "base/text.hpp"
#include "plants.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

const char* const shop_text = R"(
machines: [M1, M2, {name: oven, batch: 2}]
families:
  - {name: A, route: [M1, M2, oven]}
  - {name: B, route: [M1, M2, oven]}
  - {name: P, route: [M1, M2, oven], priority: 1}
jobs:
  - {name: a1, family: A, processing: {M1: 1, M2: 9, oven: 3}, setup: {M1: 1}}
  - {name: b1, family: B, processing: {M1: 1, M2: 1, oven: 2}, setup: {M2: 2}}
  - {name: a2, family: A, processing: {M1: 1, M2: 1, oven: 2}}
  - {name: b2, family: B, processing: {M1: 1, M2: 1, oven: 2}, setup: {M2: 1}}
  - {name: p, family: P, processing: {M1: 1, M2: 1, oven: 2}}
)";
enum JobId { a1, b1, a2, b2, p };

/// A schedule written out by hand, to be corrupted.
struct Sample {
    std::shared_ptr<const Plant> plant = plant_from(shop_text);
    Schedule schedule{{a1, 0, 0, 0, 1, 2, 1}, {a1, 1, 1, 0, 2, 11, 0},  {a1, 2, 2, 0, 12, 15, 0},
                      {b1, 0, 0, 0, 2, 3, 0}, {b1, 1, 1, 0, 14, 15, 2}, {b1, 2, 2, 0, 16, 18, 0},
                      {a2, 0, 0, 0, 3, 4, 0}, {a2, 1, 1, 0, 16, 17, 0}, {a2, 2, 2, 0, 18, 20, 0},
                      {b2, 0, 0, 0, 4, 5, 0}, {b2, 1, 1, 0, 15, 16, 0}, {b2, 2, 2, 0, 16, 18, 0},
                      {p, 0, 0, 0, 5, 6, 0},  {p, 1, 1, 0, 11, 12, 0},  {p, 2, 2, 0, 12, 15, 0}};

    Operation& at(int job, int step) { return schedule[(3 * job) + step]; }
    void start_at(int job, int step, Time start) {
        at(job, step).end += start - at(job, step).start;
        at(job, step).start = start;
    }
    /// Makes room for changes on M2.
    void delay_oven() {
        for (const int job : {a1, b1, a2, b2, p}) start_at(job, 2, at(job, 2).start + 50);
    }
    std::string faults() const { return join(plant->check(schedule), "; "); }
};

TEST_CASE_FIXTURE(Sample, "hybrid checker: accepts the worked schedule, also with idle time") {
    CHECK(plant->decode(file_order(*plant)) == schedule);
    CHECK(faults() == "");
    start_at(a2, 2, 30);
    CHECK(faults() == "");
}

TEST_CASE_FIXTURE(Sample, "hybrid checker: routes and times") {
    SUBCASE("missing") {
        schedule.pop_back();
        CHECK(faults() == "p step 3 is missing");
    }
    SUBCASE("machine") {
        at(a2, 1).machine = 0;
        CHECK(faults() == "a2 step 2 is on M1, but belongs on M2");
    }
    SUBCASE("length") {
        --at(a1, 1).end;
        CHECK(faults() == "a1 step 2 lasts 8, but its processing time is 9");
    }
    SUBCASE("precedence") {
        start_at(a1, 1, 1);
        CHECK(faults() == "a1 step 2 starts at 1, before the job arrives at 2");
    }
    SUBCASE("overlap") {
        start_at(p, 1, 10);
        CHECK(faults() == "p step 2 overlaps a1 step 2 on M2 at time 10");
    }
    SUBCASE("two jobs at once") {
        start_at(b2, 0, 3);
        CHECK_CONTAINS(faults(), "b2 step 1 overlaps a2 step 1");
    }
    SUBCASE("blocking") {
        at(a2, 2).leave = 21;
        CHECK_CONTAINS(faults(), "does not leave");
    }
}

TEST_CASE_FIXTURE(Sample, "hybrid checker: set-ups") {
    SUBCASE("left out") {
        at(b1, 1).setup = 0;
        CHECK(faults() == "b1 step 2 lacks its set-up of 2 on M2");
    }
    SUBCASE("left out for the first job") {
        at(a1, 0).setup = 0;
        CHECK(faults() == "a1 step 1 lacks its set-up of 1 on M1");
    }
    SUBCASE("too short") {
        at(b1, 1).setup = 1;
        CHECK(faults() == "b1 step 2 has a set-up of 1, but its set-up time is 2");
    }
    SUBCASE("ahead of the job") {
        start_at(a1, 0, 0);
        CHECK(faults() == "a1 step 1 begins its set-up at -1, before the job arrives at 0");
    }
    SUBCASE("during another job") {
        start_at(b1, 1, 13);
        CHECK_CONTAINS(faults(), "overlaps");
    }
    SUBCASE("needless") {
        delay_oven();
        at(b2, 1).setup = 1;
        start_at(b2, 1, 16);
        start_at(a2, 1, 17);
        CHECK_CONTAINS(faults(), "b2 step 2 has a set-up, but M2 is set up for its family already");
    }
}

TEST_CASE_FIXTURE(Sample, "hybrid checker: batches") {
    SUBCASE("too large") {
        for (const int job : {b1, a2, b2}) start_at(job, 2, 17);
        CHECK(faults() == "the batch on oven at time 17 holds 3 jobs, but only 2 fit");
    }
    SUBCASE("started before it is full") {
        start_at(b2, 2, 18);
        CHECK(faults() == "the batch on oven at time 16 holds 1 of 2 jobs, but only the last may be short");
    }
    SUBCASE("shorter than a member") {
        at(a1, 2).end = at(p, 2).end = 14;
        CHECK(faults() == "the batch on oven at time 12 lasts 2, but its longest job takes 3");
    }
    SUBCASE("a member leaves early") {
        at(p, 2).end = 14;
        CHECK_CONTAINS(faults(), "overlaps");
    }
    SUBCASE("overlap") {
        start_at(a2, 2, 17);
        CHECK_CONTAINS(faults(), "a2 step 3 overlaps");
    }
    SUBCASE("members out of turn") {
        start_at(b1, 2, 17);
        start_at(a2, 2, 17);
        start_at(b2, 2, 19);
        CHECK_CONTAINS(faults(), "a2 step 3 goes ahead of b2 on oven at time 17, which arrived earlier");
    }
}

TEST_CASE_FIXTURE(Sample, "hybrid checker: dispatching") {
    delay_oven();
    SUBCASE("priority") {
        start_at(p, 1, 17);
        CHECK_CONTAINS(faults(), "b1 step 2 goes ahead of p on M2 at time 12, which has a higher priority");
    }
    SUBCASE("family") {
        start_at(a2, 1, 15);
        start_at(b2, 1, 17);
        at(b2, 1).setup = 1;
        CHECK_CONTAINS(faults(), "a2 step 2 goes ahead of b2 on M2 at time 15, which needs no set-up");
    }
    SUBCASE("arrival") {
        start_at(a2, 1, 12);
        start_at(b1, 1, 15);
        start_at(b2, 1, 16);
        CHECK_CONTAINS(faults(), "a2 step 2 goes ahead of b1 on M2 at time 12, which arrived earlier");
    }
    SUBCASE("the other option") {
        plant = plant_from(shop_text, Dispatch::fifo);
        CHECK_CONTAINS(faults(), "p step 2 goes ahead of b1 on M2 at time 11, which arrived earlier (dispatch=fifo)");
    }
}

TEST_CASE("hybrid checker: jobs that arrive together go by entry position") {
    const auto plant = plant_from(R"(
machines: [M1, {name: oven, batch: 2}, M3]
families: [{name: A, route: [M1, oven, M3]}]
jobs: [{family: A, processing: {M1: 1, oven: 1, M3: 1}}, {family: A, processing: {M1: 1, oven: 1, M3: 1}}]
)");
    Schedule schedule = plant->decode({0, 1});
    std::swap(schedule[2].job, schedule[5].job);
    CHECK_CONTAINS(join(plant->check(schedule)),
                   "ahead of J1 on M3 at time 3, which arrived with it and entered earlier");
}

TEST_CASE("hybrid checker: operations that take no time cannot hide a set-up") {
    const auto plant = plant_from(R"(
machines: [M1]
families: [{name: A, route: [M1]}, {name: B, route: [M1]}]
jobs:
  - {family: A, processing: {M1: 1}}
  - {family: B, processing: {M1: 0}}
  - {family: A, processing: {M1: 0}, setup: {M1: 5}}
  - {family: A, processing: {M1: 1}, setup: {M1: 5}}
)");
    // J3 can follow J1 at once, but then J2 comes between it and J4.
    const Schedule schedule{{0, 0, 0, 0, 0, 1}, {1, 0, 0, 0, 1, 1}, {2, 0, 0, 0, 1, 1}, {3, 0, 0, 0, 1, 2}};
    CHECK(join(plant->check(schedule)) == "J4 step 1 lacks its set-up of 5 on M1");
}

}  // namespace
}  // namespace shoplab::hybrid_flowshop
