#include "formats/origin.hpp"
#include "problems/objectives/dated_shops.hpp"

namespace shoplab::dated {
namespace {

/// Decodes every encoding once, and holds `auto` and the bound to the least cost under each objective.
void meet_brute_force(const Family& family, Random& random) {
    const ShopWriter writer{family, random.between(1, family.lines ? 5 : 6), random};
    INFO(writer.text());
    std::vector<InstancePointer> instances;
    for (const Objective& objective : Objective::all()) instances.push_back(writer.read(objective));
    std::vector<Cost> least(instances.size(), Cost::none());
    Encoding encoding = first_encoding(family, *instances[0]);
    do {
        const std::vector<Time> ends = completions_of(instances[0]->shop(), instances[0]->decode(encoding));
        for (std::size_t at = 0; at < least.size(); ++at) {
            const Shop& shop = instances[at]->shop();
            least[at] = std::min(least[at], shop.objective.cost_of(shop, ends));
        }
    } while (std::ranges::next_permutation(encoding).found);

    for (std::size_t at = 0; at < least.size(); ++at) {
        INFO(instances[at]->shop().objective.name());
        CHECK(instances[at]->lower_bound().ticks() <= least[at].ticks());
        const Outcome outcome =
            testing::solve(problem_named(family.problem), *instances[at], "auto", {{.iterations = 300}});
        CHECK(outcome.solution.cost.ticks() == least[at].ticks());
    }
}

void meet_brute_force(const std::vector<Family>& families, int count, std::uint64_t seed) {
    Random random{seed};
    for (int trial = 0; trial < testing::trials(count); ++trial)
        meet_brute_force(families[trial % families.size()], random);
}

TEST_CASE("objectives: flowshop's auto equals brute force with any of lines, set-ups and no-wait") {
    meet_brute_force(serial_flowshops(), 400, 1);
}

TEST_CASE("objectives: flowshop's auto equals brute force with servers and loops") {
    meet_brute_force({{.problem = "flowshop", .servers = true}}, 200, 2);
}

TEST_CASE("objectives: blocking-flowshop's auto equals brute force") { meet_brute_force(blocking_shops(), 200, 3); }

TEST_CASE("objectives: hybrid-flowshop's auto equals brute force") { meet_brute_force({hybrid}, 200, 4); }

TEST_CASE("objectives: every algorithm states the cost of a feasible schedule, or refuses beforehand") {
    Random random{5};
    for (const Family& family : all_families()) {
        const Problem& problem = problem_named(family.problem);
        for (const Objective& objective : Objective::all()) {
            const ShopWriter writer{family, random.between(15, 24), random};
            INFO(writer.text(), objective.name());
            const InstancePointer instance = writer.read(objective);
            for (const Algorithm& algorithm : problem.algorithms) {
                if (algorithm.refuses && !algorithm.refuses(*instance).empty()) {
                    CHECK((algorithm.name == "beam" || (algorithm.name == "lr" && family.servers)));
                    continue;
                }
                const Outcome outcome = testing::solve(problem, *instance, algorithm.name, {{.iterations = 20}});
                CHECK(outcome.solution.cost == instance->shop().cost_of(instance->decode(outcome.solution.encoding)));
            }
        }
    }
}

TEST_CASE("objectives: the tables with due dates, weights and releases have their known optima") {
    struct Case {
        const char* file;
        const char* objective;
        std::int64_t optimum;
    };
    for (const auto& [file, objective, optimum] : {Case{"due-and-weight", "makespan", 49},
                                                   {"due-and-weight", "flow-time", 185},
                                                   {"due-and-weight", "weighted-flow-time", 365},
                                                   {"due-and-weight", "tardiness", 29},
                                                   {"due-and-weight", "weighted-tardiness", 33},
                                                   {"due-and-weight", "max-tardiness", 12},
                                                   {"due-and-weight", "tardy-jobs", 2},
                                                   {"release", "makespan", 61},
                                                   {"release", "flow-time", 155}}) {
        const Problem& problem = problem_named("flowshop");
        const std::string path = testing::source_path(fmt::format("tests/fixtures/files/{}.csv", file));
        const InstancePointer instance = ParsedOrigin{catalog(), find_origin(catalog(), path).origin}.load(
            problem, problem.read_options(testing::yaml(fmt::format("objective: {}", objective))));
        const Solution solution = testing::solve(problem, *instance, "auto", {{.iterations = 50}}).solution;
        CHECK(solution.cost.ticks() == optimum);
        CHECK(solution.lower_bound.ticks() == optimum);
    }
}

}  // namespace
}  // namespace shoplab::dated
