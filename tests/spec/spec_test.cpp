#include <set>

#include "base/text.hpp"
#include "io/file.hpp"
#include "plan/campaign.hpp"
#include "plan/spec_of.hpp"
#include "problems/catalog.hpp"
#include "spec/formula.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

Plan plan_of(const std::string& text, double scale = 1) {
    return parse_campaign(catalog(), text, "spec.yaml", scale).plan;
}

Plan plan_with(const std::string& algorithm, const std::string& more = "") {
    return plan_of("instances: [{taillard: 1}]\nbudget: {iterations: 5}\nalgorithms:\n  - " + algorithm + "\n" + more);
}

std::string names_with(const std::string& algorithm) {
    return join(names_of(plan_with(algorithm).configurations), "; ");
}

TEST_CASE("formulas in n and m") {
    const auto value = [](const char* text) { return evaluate_formula(text, 20, 5, {}); };
    CHECK(value("50 + 0.05 * n * m") == 55);
    CHECK(value("n * (m / 2) * 3e1 / 1000") == 1.5);
    CHECK(value("n - m - 2^3^0 - -1") == 14);
    CHECK(value("min(n, max(sqrt(16), m))") == 5);
    for (const char* text : {"n m", "nm", "2 *", "(n", "", "30s"})
        CHECK_CONTAINS(input_error([&] { value(text); }), "cannot read the formula");
}

TEST_CASE("factors cross, pair, apply on a condition and are excluded") {
    CHECK(names_with("{name: ig, parameters: {destruction: [2, 4], temperature: [0.50, 1], searches: 1}}") ==
          "ig destruction=2 temperature=0.5; ig destruction=2 temperature=1; ig destruction=4 temperature=0.5; ig "
          "destruction=4 temperature=1");
    CHECK(names_with("{name: ig, parameters: {destruction: [2, 2], temperature: [0, 1]}, paired: [[destruction, "
                     "temperature]]}") == "ig destruction=2 temperature=0; ig destruction=2 temperature=1");
    CHECK(names_with("{name: br-neh, label: b, parameters: {distribution: [geometric, triangular], beta: {values: "
                     "[0.1, 0.2], when: {distribution: geometric}}}}") ==
          "b distribution=geometric beta=0.1; b distribution=geometric beta=0.2; b distribution=triangular");
    CHECK(names_with("{name: ig, parameters: {destruction: [1, 2, 3], temperature: [0, 1]}, exclude: [{destruction: "
                     "[1, 3]}, {temperature: 0}]}") == "ig destruction=2 temperature=1");
}

TEST_CASE("runs are numbered by case, configuration and replication, and share their seeds") {
    const Plan plan = plan_of(R"(
instances: [{taillard: [1, 31-32]}, {generate: {jobs: [6, 7], machines: 3}, count: 2}]
scenarios: {series: {}, loop: {loop: true}}
algorithms: [neh, {name: br-neh, parameters: {beta: [0.2, 1]}}, {name: ig, budget: {iterations: n}}]
replications: 3
budget: {cpu_seconds: n * m * 0.01})",
                              0.5);
    REQUIRE(plan.cases.size() == 14);
    CHECK(plan.size() == 14 * (1 + 3 + 1 + 3));
    CHECK(plan.cases.back().instance == "n7-m3-2");
    CHECK(plan.cases[0].best_known == cost(1278));
    CHECK_FALSE(plan.cases[1].best_known);
    CHECK(plan.budget({2, 0}).describe().empty());
    CHECK(plan.budget({2, 1}).describe() == "cpu_seconds=1.25");
    CHECK(plan.budget({2, 3}).describe() == "iterations=25");
    std::set<std::int64_t> seeds;
    for (std::size_t index = 0; index < plan.size(); ++index) {
        CHECK(plan.index(plan.slot(index)) == index);
        seeds.insert(plan.run_seed(plan.slot(index)));
    }
    CHECK(seeds.size() == 14 * 3);
    CHECK(Plan::from_json(plan.to_json(), {}).to_json() == plan.to_json());
}

TEST_CASE("a generated instance does not depend on what else the spec has") {
    const auto digest = [](const std::string& instances) {
        return plan_of("algorithms: [neh]\n" + instances).cases.back().digest;
    };
    const std::string alone = digest("instances: [{generate: {jobs: 5, machines: 3}}]");
    CHECK(digest("instances: [{taillard: 1}, {generate: {machines: 3, jobs: [4, 5]}, prefix: x}]") == alone);
    CHECK(digest("instances: [{generate: {jobs: 5, machines: 3}}]\nseed: 2") != alone);
}

TEST_CASE("files are found beside the spec, in natural order") {
    const TemporaryFolder folder;
    for (const char* name : {"a10.txt", "a2.txt"}) write_file(folder.path() / "x [1]" / name, "3 2\n1 2 3\n4 5 6\n");
    const Plan plan =
        parse_campaign(catalog(), "instances: [{files: a*.txt}]\nalgorithms: [neh]", folder.path() / "x [1]" / "s.yaml")
            .plan;
    CHECK(plan.cases.at(0).instance + " " + plan.cases.at(1).instance == "a2 a10");
}

TEST_CASE("from, to and step stand for a list") {
    CHECK(names_with("{name: br-neh, label: b, parameters: {beta: {from: 0.1, to: 0.7, step: 0.2}}}") ==
          "b beta=0.1; b beta=0.3; b beta=0.5; b beta=0.7");
    CHECK(names_with("{name: ig, parameters: {destruction: [1, {from: 4, to: 9, step: 4}]}}") ==
          "ig destruction=1; ig destruction=4; ig destruction=8");
    CHECK(names_with("{name: ig, label: i, parameters: {partial_search: [true, false], destruction: {from: 2, to: 3, "
                     "when: {partial_search: true}}}}") ==
          "i partial_search=true destruction=2; i partial_search=true destruction=3; i partial_search=false");
    const Plan plan = plan_of(
        "algorithms: [neh]\ninstances: [{taillard: {from: 1, to: 21, step: 10}}, {generate: {jobs: {from: 5, to: "
        "6}}}]");
    CHECK(plan.cases.size() == 5);
    CHECK(plan.cases[2].instance == "ta021");
    for (const char* range : {"{from: 0.1, to: 0.5}", "{from: 1, to: 0, step: 1}", "{from: 0, to: 1, step: 0}",
                              "{from: 0, step: 1}", "{from: 0, to: 1, step: 1e-9}", "{from: 0, to: 2, step: 1}"})
        CHECK_CONTAINS(
            input_error([&] { names_with(std::string{"{name: br-neh, parameters: {beta: "} + range + "}}"); }),
            "spec.yaml:4:");
}

TEST_CASE("options hold for every scenario that does not set them itself") {
    const Plan shared = plan_with("neh", "options: {servers: 2, loop: true}\nscenarios: {a: {}, b: {loop: false}}");
    const Plan written_out = plan_with("neh", "scenarios: {a: {servers: 2, loop: true}, b: {servers: 2}}");
    for (const int index : {0, 1}) CHECK(shared.cases[index].digest == written_out.cases[index].digest);
    CHECK(plan_of(spec_of(Plan::from_json(shared.to_json(), {}), 0)).cases[0].digest == shared.cases[0].digest);
}

TEST_CASE("all mistakes are reported in one pass, and none that only follows from another") {
    const std::string errors = input_error([] {
        plan_of(R"(problem: flowshp
instances:
  - taillard: 400
  - taillard: 1
  - generate: {job: 5}
scenarios: {a: {loop: maybe}, b: {loop: true}}
algoritms:
  - {name: br-neh, label: b, parameters: {beta: [0.1, 2]}}
  - nehh
  - beam
budget: {cpu_second: 1}
reference: {algorithm: b}
report: {group_by: [scenaro]}
tune: {runs: -1})");
    });
    std::vector<std::string> lines;
    for (const std::string& error : split(errors, '\n')) lines.push_back(split(error, ':').at(1));
    CHECK_MESSAGE(join(lines) == "1, 3, 4, 5, 6, 7, 8, 9, 11, 13, 14", errors);
}

TEST_CASE("a bad spec is refused with its place and cause") {
    const auto error = [](const std::string& algorithm, const std::string& more = "") {
        return input_error([&] { plan_with(algorithm, more); });
    };
    CHECK(error("{name: br-neh, parameters: {betta: 0.1}}") ==
          "spec.yaml:4:33: br-neh has no parameter 'betta'; did you mean 'beta'?");
    CHECK_CONTAINS(error("brneh"), "did you mean 'br-neh'?");
    CHECK_CONTAINS(error("neh", "replicatons: 2"), "did you mean 'replications'?");
    CHECK_CONTAINS(error("neh", "  - neh"), "labelled 'neh'");
    CHECK_CONTAINS(error("{name: br-neh, parameters: {beta: [0.1, 2]}}"), "from 0 to 1");
    CHECK_CONTAINS(error("{name: br-neh, parameters: {beta: [0.1, 0.10]}}"), "listed twice");
    CHECK_CONTAINS(error("{name: br-neh, parameters: {beta: []}}"), "empty");
    CHECK_CONTAINS(error("{name: br-neh, parameters: {beta: 0.1}, exclude: [{beta: 0.2}]}"), "never 0.2");
    CHECK_CONTAINS(error("{name: br-neh, parameters: {beta: {values: 0.1, when: {beta: 0.1}}}}"), "depends on itself");
    CHECK_CONTAINS(
        error("{name: ig, parameters: {destruction: [1, 2], temperature: 1}, paired: [destruction, temperature]}"),
        "equally long");
    CHECK_CONTAINS(error("{name: ig, budget: {}}"), "needs a budget");
    CHECK_CONTAINS(error("{name: ig, budget: {cpu_seconds: m - 5}}"), "is 0 for n = 20 and m = 5");
    CHECK_CONTAINS(error("beam", "scenarios: {l: {loop: true}}"), "beam cannot solve ta001 in the scenario 'l'");
    CHECK_CONTAINS(error("neh", "report: {group_by: [scenaro]}"), "did you mean 'scenario'?");
    CHECK_CONTAINS(error("{name: ig, parameters: {destruction: [1, 2]}}", "replications: 100000000"), "the limit is");
    for (const char* source :
         {"taillard: 121", "taillard: [1, 1]", "files: none-*.txt", "generate: {job: 5}", "{taillard: 1, count: 2}"}) {
        CHECK_CONTAINS(input_error([&] { plan_of(std::string{"algorithms: [neh]\ninstances:\n  - "} + source); }),
                       "spec.yaml:3:");
    }
}

}  // namespace
}  // namespace shoplab::testing
