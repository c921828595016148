#include <fmt/format.h>

#include <bit>

#include "problems/flowshop/reader.hpp"
#include "problems/flowshop/shops.hpp"
#include "problems/flowshop/tour.hpp"
#include "problems/flowshop/tour_breeder.hpp"
#include "search/lines/kernels.hpp"

namespace shoplab::flowshop {
namespace {

ShopPointer generated_variant(const std::string& settings, const std::string& options, std::uint64_t seed = 1) {
    return std::dynamic_pointer_cast<const FlowShop>(
        make_shop(Settings{generator_parameters(), testing::yaml(settings)}, seed,
                  the_problem().read_options(testing::yaml(options))));
}

Solution by_auto(const FlowShop& shop, std::int64_t iterations) {
    return testing::solve(the_problem(), shop, "auto", {{.iterations = iterations}}).solution;
}

TEST_CASE("auto meets the published values of ta001 on two lines, without waiting, and for the flow time") {
    CHECK(by_auto(*named_shop("ta001", "lines: 2"), 5'000).cost.ticks() == 746);
    CHECK(by_auto(*named_shop("ta001", "objective: flow-time"), 20'000).cost.ticks() == 14033);
    const Solution tour = by_auto(*named_shop("ta001", "no_wait: true"), 2'000);
    CHECK(tour.cost.ticks() == 1486);
    CHECK(tour.lower_bound == tour.cost);
}

TEST_CASE("auto meets the published value of ta001 with set-ups") {
    if (const auto file = testing::shared_data("layouts/sdst_joc/SDST10_ta001.txt"))
        CHECK(by_auto(*named_shop(file->string()), 5'000).cost.ticks() == 1330);
}

/// Held and Karp's recursion over the sets of jobs.
Time shortest_tour(const Cities& cities) {
    const int jobs = cities.size() - 1;
    std::vector<std::vector<Time>> paths(std::size_t{1} << jobs, std::vector<Time>(jobs, never));
    for (unsigned set = 1; set < paths.size(); ++set) {
        for (unsigned lasts = set; lasts != 0; lasts &= lasts - 1) {
            const int last = std::countr_zero(lasts);
            const unsigned rest = set ^ (1U << last);
            Time& path = paths[set][last] = rest == 0 ? cities.distance(jobs, last) : never;
            for (unsigned befores = rest; befores != 0; befores &= befores - 1) {
                const int before = std::countr_zero(befores);
                path = std::min(path, paths[rest][before] + cities.distance(before, last));
            }
        }
    }
    Time least = never;
    for (int last = 0; last < jobs; ++last) least = std::min(least, paths.back()[last] + cities.distance(last, jobs));
    return least;
}

TEST_CASE("without waiting, auto proves the optimum that dynamic programming finds") {
    Random random{1};
    for (int trial = 0; trial < 60; ++trial) {
        const std::string settings =
            fmt::format("{{jobs: {}, machines: {}, min_time: 0, max_time: {}, setups: {}}}", random.between(7, 12),
                        random.between(1, 12), trial % 4 == 0 ? 3 : 99, trial % 3 == 0 ? "ssd50" : "none");
        INFO(settings, trial);
        const ShopPointer shop = generated_variant(settings, "no_wait: true", trial);
        const Time optimum = shortest_tour(Cities{*shop});
        const Solution solution = by_auto(*shop, 2'000);
        CHECK(shop->lower_bound().ticks() <= optimum);
        CHECK(solution.cost.ticks() == optimum);
        CHECK(solution.lower_bound.ticks() == optimum);
    }
}

TEST_CASE("bred tours visit every city, and breeding shortens them") {
    const Cities cities{*generated_variant("{jobs: 80, machines: 10}", "no_wait: true")};
    const Assignment relaxation = cities.relaxation();
    Run run{{}, Cost{}};
    TourBreeder breeder{cities, relaxation, Random{1}, run};
    Time before = never;
    for (const int population : {1, 30}) {
        breeder.breed(population, 1e9);
        const Scored tour = cities.sequence_of(breeder.best());
        CHECK(tour.sequence.size() == 80);
        CHECK(tour.makespan >= relaxation.bound());
        CHECK(tour.makespan < std::exchange(before, tour.makespan));
    }
}

TEST_CASE("with buffers, the best moves within a line equal the scalar ones on every vector target") {
    Random random{2};
    for (int trial = 0; trial < 24; ++trial) {
        const int jobs = random.between(2, 80);
        const auto shop =
            generated_variant(fmt::format("{{jobs: {}, machines: {}, min_time: 0, max_time: {}, setups: {}}}", jobs,
                                          random.between(1, 7), std::array{99, 9'000, 900'000'000}[trial % 3],
                                          trial % 2 == 0 ? "none" : "ssd100"),
                              "lines: 2", trial)
                ->searched_lines();
        Sequence members = shuffled(jobs, random);
        members.resize(random.between(2, jobs));
        const auto makespan_of = [&](const Sequence& order) {
            sequencing::Line line{*shop};
            line.assign(order);
            return line.makespan();
        };
        const auto moved = [&](int job, int position) {
            Sequence order = members;
            *std::ranges::find(order, job) = -1;
            order.insert(order.begin() + position, job);
            std::erase(order, -1);
            return order;
        };
        std::vector<sequencing::JobWord> wanted((jobs + lane_block - 1) / lane_block);
        std::vector<Time> least(jobs, never);
        for (const int job : members) {
            sequencing::flip_job(wanted.data(), job);
            for (int position = 0; position <= std::ssize(members); ++position) {
                if (const Sequence order = moved(job, position); order != members)
                    least[job] = std::min(least[job], makespan_of(order));
            }
        }
        Run run{{}, Cost{}};
        const sequencing::LaneTables tables{*shop, makespan_of(members), run};
        on_every_target([&] {
            sequencing::Kernels kernels{tables};
            std::vector<Time> found(jobs, never);
            for (int block = 0; block < kernels.move_blocks(members); ++block) {
                for (const sequencing::Hit& hit : kernels.best_moves(members, block, wanted.data(), never)) {
                    found[hit.job] = hit.value;
                    CHECK(makespan_of(moved(hit.job, hit.position)) == hit.value);
                }
            }
            CHECK(found == least);
        });
    }
}

TEST_CASE("under an iteration budget, auto gives one order on every vector target in each variant") {
    for (const char* options :
         {"objective: flow-time", "objective: weighted-flow-time", "objective: tardiness", "lines: 3"}) {
        const ShopPointer shop =
            generated_variant("{jobs: 45, machines: 6, tardiness_factor: 0.5, max_weight: 4}", options);
        const Encoding order = by_auto(*shop, 60).encoding;
        on_every_target([&] { CHECK(by_auto(*shop, 60).encoding == order); });
    }
}

TEST_CASE("the flow time's bound is well above the jobs' own times, and auto beats Liu and Reeves") {
    const ShopPointer shop = named_shop("ta061", "objective: flow-time");
    const Cost found = by_auto(*shop, 100).cost;
    CHECK(shop->lower_bound().ticks() > 5 * shop->total_work());
    CHECK(shop->lower_bound() < found);
    CHECK(found < testing::solve(the_problem(), *shop, "lr", {}).solution.cost);
}

}  // namespace
}  // namespace shoplab::flowshop
