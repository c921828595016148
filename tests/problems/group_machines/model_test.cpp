#include "base/text.hpp"
#include "problems/group_machines/mills.hpp"

namespace shoplab::group_machines {
namespace {

Time checked_makespan(const MillInstance& instance, const Encoding& encoding) {
    const Schedule schedule = instance.decode(encoding);
    CHECK(shoplab::join(instance.check(schedule)) == "");
    return makespan_of(schedule);
}

struct Start {
    int mill;
    Time time;
};

/// Each job from its start on, with the right times and wait.
Schedule started_at(const Jobs& jobs, const std::vector<Start>& starts) {
    Schedule schedule;
    for (int job = 0; job < std::ssize(jobs); ++job) {
        const auto [mill, time] = starts[job];
        const Time back = time + jobs[job].first + jobs[job].wait;
        schedule.push_back({job, 0, 0, mill, time, time + jobs[job].first});
        schedule.push_back({job, 1, 0, mill, back, back + jobs[job].second});
    }
    return schedule;
}

std::string faults_of(const Jobs& jobs, const Schedule& schedule) {
    return shoplab::join(mills_of(jobs, 2)->check(schedule));
}

std::string refusal(const std::string& text) {
    return testing::input_error([&] { mills_of(testing::yaml("problem: group-machines\n" + text)); });
}

TEST_CASE("mills: the three schemes of the paper's Table 1 take 31, 25 and 29") {
    const Mills instance = example("five-slabs");
    CHECK(checked_makespan(*instance, {0, 1, 2, 5, 3, 4}) == 31);
    CHECK(checked_makespan(*instance, {1, 2, 0, 5, 4, 3}) == 25);
    CHECK(checked_makespan(*instance, {2, 0, 1, 5, 4, 3}) == 29);
    CHECK_THROWS(instance->decode({0, 1, 2, 3, 4}));
    CHECK_THROWS(instance->decode({0, 1, 2, 5, 3, 3}));
}

TEST_CASE("mills: in a plain order each job goes where it ends first") {
    // J1 ends at 9 on mill 1 and J2 at 13 on mill 2. J3 nests behind J1 until 14, J4 behind J2 until 19, J5 ends at 30.
    const Mills instance = example("five-slabs");
    CHECK(instance->encode_order({0, 1, 2, 3, 4}) == Encoding{0, 2, 4, 5, 1, 3});
    CHECK(checked_makespan(*instance, instance->encode_order({0, 1, 2, 3, 4})) == 30);
}

TEST_CASE("mills: every encoding decodes to a feasible schedule, and the best of them is optimal") {
    Random random{1};
    for (int trial = 0; trial < 42; ++trial) {
        const Mills instance = mills_of(random_jobs(random.between(1, 4), trial, random), random.between(1, 3));
        Encoding encoding(instance->job_count() + instance->machine_count() - 1);
        std::iota(encoding.begin(), encoding.end(), 0);
        Time best = never;
        do {
            best = std::min(best, checked_makespan(*instance, encoding));
        } while (std::ranges::next_permutation(encoding).found);
        CHECK(best == brute_force(instance->jobs(), instance->machine_count()));
    }
}

TEST_CASE("mills: the checker names each broken rule") {
    const Jobs jobs{{2, 10, 2}, {2, 10, 2}, {1, 2, 1}};
    const Schedule good = started_at(jobs, {{0, 0}, {0, 2}, {1, 0}});
    CHECK(faults_of(jobs, good) == "");
    const auto after = [&](const std::function<void(Schedule&)>& change) {
        Schedule schedule = good;
        change(schedule);
        return faults_of(jobs, schedule);
    };
    CHECK_CONTAINS(after([](Schedule& s) { s.pop_back(); }), "J3 step 2 is missing");
    CHECK_CONTAINS(after([](Schedule& s) { ++s[5].end; }), "J3 step 2 lasts 2");
    CHECK_CONTAINS(after([](Schedule& s) { s[5].unit = 0; }), "J3 step 2 is on mill 1, but step 1 is on mill 2");
    CHECK_CONTAINS(after([](Schedule& s) { s[5].start = s[5].end++; }), "the wait is exactly 2");
    CHECK_CONTAINS(after([](Schedule& s) { s[5].end = s[5].start--; }), "the wait is exactly 2");

    const auto with_third = [&](Start third) { return faults_of(jobs, started_at(jobs, {{0, 0}, {0, 2}, third})); };
    CHECK(with_third({0, 16}) == "");
    CHECK_CONTAINS(with_third({2, 0}), "which has 2");
    CHECK_CONTAINS(with_third({1, -1}), "before time 0");
    CHECK_CONTAINS(with_third({0, 15}), "overlaps");
    CHECK_CONTAINS(with_third({0, 5}), "a group has two jobs at most");
    CHECK_CONTAINS(faults_of(jobs, started_at(jobs, {{0, 0}, {1, 0}, {0, 5}})), "do not alternate");

    const Jobs chain(3, {1, 5, 1});  // The third overlaps the second alone.
    CHECK_CONTAINS(faults_of(chain, started_at(chain, {{0, 0}, {0, 4}, {0, 8}})), "two jobs at most");
}

TEST_CASE("mills: the shortest schedule that the checker accepts is the optimum, zero times included") {
    Random random{2};
    for (int trial = 0; trial < 25; ++trial) {
        const Mills instance = mills_of(random_jobs(3, 5, random), 1);
        const Time optimum = brute_force(instance->jobs(), 1);
        const Time span = optimum + 1;
        Time best = never;
        for (Time code = 0; code < span * span * span; ++code) {
            const Schedule schedule =
                started_at(instance->jobs(), {{0, code % span}, {0, code / span % span}, {0, code / span / span}});
            if (makespan_of(schedule) < best && instance->check(schedule).empty()) best = makespan_of(schedule);
        }
        CHECK(best == optimum);
        CHECK(instance->lower_bound().ticks() == optimum);
    }
}

TEST_CASE("mills: decimal times are exact, and the native form reads back") {
    const Mills instance =
        mills_of(testing::yaml("{machines: 1, jobs: [{first: 0.1, wait: 0.2, second: 0.1}, {name: '7', first: 0.2, "
                               "wait: 0.1, second: 0.25}]}"));
    CHECK(instance->shop().scale.format(checked_makespan(*instance, {0, 1})) == "0.65");
    const std::string text = to_json(instance->to_node());
    CHECK(replace_all(text, " ", "") ==
          R"({"problem":"group-machines","machines":1,"jobs":[{"name":"J1","first":0.1,"wait":0.2,"second":0.1},)"
          R"({"name":"7","first":0.2,"wait":0.1,"second":0.25}]})");
    CHECK(to_json(mills_of(parse_json(text, {}))->to_node()) == text);
}

TEST_CASE("mills: bad input is refused with its place") {
    CHECK_CONTAINS(refusal("machines: 2\njobs:\n- {first: 1, wiat: 1, second: 1}"), "test.yaml:4:");
    CHECK_CONTAINS(refusal("machines: 2\njobs:\n- {first: 1, wiat: 1, second: 1}"), "did you mean 'wait'");
    CHECK_CONTAINS(refusal("machines: 2\njobs: [{first: 1, second: 1}]"), "wait");
    CHECK_CONTAINS(refusal("machines: 2\njobs: [{first: -1, wait: 1, second: 1}]"), "negative");
    CHECK_CONTAINS(refusal("machines: 2\njobs: []"), "at least one job");
    CHECK_CONTAINS(refusal("machines: 0\njobs: []"), "test.yaml:2:");
    CHECK_CONTAINS(refusal("machines: 1000000000\njobs: []"), "10000");
    CHECK_CONTAINS(refusal("machines: 1\njobs: [&a {name: A, first: 1, wait: 1, second: 1}, *a]"),
                   "two jobs are named");
}

TEST_CASE("mills: the generator fills the paper's ranges") {
    for (const auto& [pattern, least, most] : {std::tuple{1, 5, 25}, {2, 5, 50}, {3, 50, 75}}) {
        const Mills instance = generated(1000, 8, pattern, 3);
        const auto range = [&](Time Job::* time) {
            const auto [low, high] = std::ranges::minmax(instance->jobs(), {}, time);
            return std::pair<int, int>{low.*time, high.*time};
        };
        CHECK(instance->machine_count() == 8);
        CHECK(range(&Job::first) == std::pair{5, 50});
        CHECK(range(&Job::second) == std::pair{5, 50});
        CHECK(range(&Job::wait) == std::pair{least, most});
    }

    // Stores keep only the seed, so the order of the draws may never change.
    Random random{4};
    const Mills instance = generated(3, 2, 3, 4);
    for (const Job& job : instance->jobs()) {
        CHECK(job.first == random.between(5, 50));
        CHECK(job.wait == random.between(50, 75));
        CHECK(job.second == random.between(5, 50));
    }
}

}  // namespace
}  // namespace shoplab::group_machines
