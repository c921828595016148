#include "io/file.hpp"
#include "io/process.hpp"
#include "problems/group_machines/annealing.hpp"
#include "problems/group_machines/exact_search.hpp"
#include "problems/group_machines/matching.hpp"
#include "problems/group_machines/mills.hpp"

namespace shoplab::group_machines {
namespace {

Matcher matched(const Jobs& jobs) {
    Matcher matcher{jobs, {}};
    while (!matcher.finished()) REQUIRE(matcher.improve(carry_on));
    return matcher;
}

Time layout_makespan(const MillInstance& instance, const Layout& layout) {
    const Schedule schedule = instance.decode(instance.encode(layout.sequences(instance.jobs())));
    CHECK(instance.check(schedule).empty());
    CHECK(makespan_of(schedule) <= layout.makespan());
    return makespan_of(schedule);
}

bool has_cbc() {
    if (!find_program("cbc")) testing::skip("cbc is not installed");
    return find_program("cbc").has_value();
}

TEST_CASE("mills: on one mill the bound is the optimum") {
    Random random{1};
    for (int trial = 0; trial < 140; ++trial) {
        const Jobs jobs = random_jobs(random.between(1, 9), trial, random);
        CHECK(mills_of(jobs, 1)->lower_bound().ticks() == brute_force(jobs, 1));
    }
}

TEST_CASE("mills: every round brackets the matching of the whole graph, and the last meets it") {
    Random random{2};
    for (int trial = 0; trial < 70; ++trial) {
        const int count = random.between(20, 120);
        const Jobs jobs = random_jobs(count, trial, random);
        std::vector<Edge> edges;
        for (int one = 0; one < count; ++one) {
            for (int other = 0; other < one; ++other)
                edges.push_back({one, other, best_saving(jobs[one], jobs[other])});
        }
        const PricedMatching whole = *heaviest_matching(count, edges, carry_on);
        CHECK(whole.prices.total() == whole.weight * price_scale);
        Matcher matcher{jobs, greedy_pairs(jobs, carry_on)};
        do {
            CHECK(matcher.saving() <= whole.weight);
            CHECK(matcher.most_saving() >= whole.weight);
        } while (!matcher.finished() && matcher.improve(carry_on));
        CHECK(longest_first(jobs, matcher.mates(), 1).makespan() == mills_of(jobs, 1)->total_length() - whole.weight);
    }
}

TEST_CASE("mills: a matching that is stopped anywhere keeps a valid bound") {
    const Mills instance = generated(200, 1, 2, 3);
    const Time most = matched(instance->jobs()).saving();
    for (int patience = 0; patience < 900; patience += 67) {
        Matcher matcher{instance->jobs(), {}};
        int asked = 0;
        for (bool going = true; going && !matcher.finished();)
            going = matcher.improve([&] { return ++asked > patience; });
        CHECK(matcher.saving() <= most);
        CHECK(matcher.most_saving() >= most);
    }
}

TEST_CASE("mills: the bound from a sample of many jobs is valid, and close") {
    const Mills instance = generated(2'600, 1, 1, 3);
    const Time most = matched(instance->jobs()).saving();
    const Time bound = bound_saving(instance->jobs());
    CHECK(bound >= most);
    CHECK(bound <= most + (most / 100));
}

TEST_CASE("mills: balancing two mills is exact for the pairs that it is given") {
    Random random{4};
    for (int trial = 0; trial < 40; ++trial) {
        Jobs jobs(random.between(1, 11));
        for (Job& job : jobs) job = {random.between(1, trial % 2 == 0 ? 30 : 1'000'000'000), 0, 1};
        Layout layout = longest_first(jobs, std::vector(jobs.size(), nobody), 2);
        balance(jobs, layout, 0, random, carry_on);
        CHECK(layout_makespan(*mills_of(jobs, 2), layout) == brute_force(jobs, 2));
    }
}

TEST_CASE("mills: annealing keeps its loads right and finds new pairs") {
    Random random{5};
    for (int trial = 0; trial < 21; ++trial) {
        const Mills instance = mills_of(random_jobs(8, trial % 3, random), 2);
        Layout layout = longest_first(instance->jobs(), std::vector(8, nobody), 2);
        anneal(instance->jobs(), layout, 0, 30'000, 30, random, carry_on);
        CHECK(layout_makespan(*instance, layout) == layout.makespan());
        CHECK(layout.makespan() == brute_force(instance->jobs(), 2));
    }
}

TEST_CASE("mills: both exact searches find the optimum and rule out less, also after being cut short") {
    Random random{6};
    for (int trial = 0; trial < 280; ++trial) {
        const Mills instance = mills_of(random_jobs(random.between(1, 9), trial, random), random.between(1, 4));
        const Jobs& jobs = instance->jobs();
        const int mills = instance->useful_mills();
        const Time optimum = brute_force(jobs, mills);
        const Prices prices = trial % 3 == 0 ? Matcher{jobs, {}}.prices() : matched(jobs).prices();
        for (const auto& search : {search_by_subsets(jobs, mills), search_by_prices(jobs, mills, prices)}) {
            CHECK_FALSE(search->fit(optimum, random.between(1, 12), carry_on).impossible);
            const auto layout = search->fit(optimum, INT64_MAX, carry_on).layout;
            REQUIRE(layout);
            CHECK(layout_makespan(*instance, *layout) == optimum);
            CHECK(search->fit(optimum - 1, INT64_MAX, carry_on).impossible);
        }
    }
}

TEST_CASE("mills: the exact searches agree beyond the reach of brute force") {
    for (int seed = 0; seed < 18; ++seed) {
        const Mills instance = generated(13 + (seed % 2), 2 + (seed % 5), 1 + (seed % 3), seed);
        const Solution solution = solve(*instance, "auto", 1).solution;
        REQUIRE(solution.lower_bound.ticks() == solution.cost.ticks());
        const auto search =
            search_by_prices(instance->jobs(), instance->machine_count(), matched(instance->jobs()).prices());
        CHECK(search->fit(solution.cost.ticks(), INT64_MAX, carry_on).layout);
        CHECK(search->fit(solution.cost.ticks() - 1, INT64_MAX, carry_on).impossible);
    }
}

TEST_CASE("mills: auto proves what brute force finds") {
    Random random{7};
    for (int trial = 0; trial < 700; ++trial) {
        const Mills instance = mills_of(random_jobs(random.between(1, 9), trial, random), random.between(1, 6));
        const Solution solution = solve(*instance, "auto", 1).solution;
        CHECK(solution.cost.ticks() == brute_force(instance->jobs(), instance->machine_count()));
        CHECK(solution.lower_bound.ticks() == solution.cost.ticks());
    }
}

TEST_CASE("mills: auto proves an instance of each of the paper's large sizes") {
    for (const int jobs : {50, 100, 150, 300, 500}) {
        const Solution solution = solve(*generated(jobs, jobs == 50 ? 3 : 8, 1 + (jobs % 3), 8), "auto", 50).solution;
        CHECK(solution.lower_bound.ticks() == solution.cost.ticks());
    }
}

TEST_CASE("mills: with a mill for each of many jobs, auto pairs none that would end later") {
    const Mills instance = generated(400, 400, 3, 8);
    const Solution solution = solve(*instance, "auto", 1).solution;
    CHECK(solution.cost.ticks() == std::ranges::max(instance->jobs(), {}, &Job::length).length());
    CHECK(solution.iterations == 0);
}

TEST_CASE("mills: mip proves what brute force finds") {
    if (!has_cbc()) return;
    Random random{9};
    for (int trial = 0; trial < 112; ++trial) {
        const bool blocks = trial % 2 == 0;
        const Mills instance =
            mills_of(random_jobs(random.between(1, blocks ? 7 : 4), trial, random), random.between(1, 4));
        const Solution solution = solve(*instance, "mip", 1'000'000, blocks ? "{formulation: blocks}" : "{}").solution;
        const Time optimum = brute_force(instance->jobs(), instance->machine_count());
        CAPTURE(trial);
        CHECK(solution.cost.ticks() == optimum);
        CHECK(solution.measures.at(3) == 1);
        if (optimum < 1'000'000) {
            CHECK(solution.measures.at(1) == optimum);
            CHECK(solution.measures.at(2) == 1);
        } else {  // Floating point proves nothing to the last of ten digits.
            CHECK(solution.measures.at(1) == doctest::Approx(optimum).epsilon(1e-4));
            CHECK(solution.measures.at(2) == 0);
        }
    }
}

TEST_CASE("mills: mip keeps its model on request, and claims no proof when it is cut short") {
    if (!has_cbc()) return;
    const TemporaryFolder folder;
    const auto file = folder.path() / "my model.lp";
    const Mills instance = generated(30, 3, 3, 10);
    const Outcome outcome =
        testing::solve(problem(), *instance, "mip", {.budget = {.cpu_seconds = 0.1}}, "lp_file: " + file.string());
    CHECK(outcome.solution.measures.at(2) == 0);
    CHECK_CONTAINS(read_text(file), " flow_30_3:");
    CHECK(read_text(file).ends_with("\nEnd\n"));
}

TEST_CASE("mills: mip refuses a model that would not fit in memory") {
    const auto refuses = problem().algorithm(Node::string("mip")).refuses;
    CHECK(refuses(*generated(300, 10, 1, 1)) == "");
    CHECK_CONTAINS(refuses(*generated(500, 10, 1, 1)), "is 2500000");
}

}  // namespace
}  // namespace shoplab::group_machines
