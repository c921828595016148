#include "base/text.hpp"
#include "io/document.hpp"
#include "plants.hpp"
#include "problems/hybrid_flowshop/generator.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

const char* const sample = R"(problem: hybrid-flowshop
machines: [M1, M2, {name: Ba, batch: 10}]
families:
  - {name: A1, route: [M1, M2, Ba]}
  - {name: A2, route: [M1, Ba], priority: 1}
jobs:
  - {name: L1, family: A2, processing: {Ba: 60, M1: 12.50}, setup: {M1: 3}}
)";

std::string error_with(const std::string& from, const std::string& to) {
    return testing::input_error([&] { plant_from(replace_all(sample, from, to)); });
}

TEST_CASE("hybrid reader: the native form is fixed, and reads back") {
    const Node document = plant_from(sample)->to_node();
    CHECK(to_json(document) ==
          R"({"problem": "hybrid-flowshop", "machines": ["M1", "M2", {"name": "Ba", "batch": 10}], "families": )"
          R"([{"name": "A1", "route": ["M1", "M2", "Ba"]}, {"name": "A2", "route": ["M1", "Ba"], "priority": 1}], )"
          R"("jobs": [{"name": "L1", "family": "A2", "processing": {"M1": 12.5, "Ba": 60}, "setup": {"M1": 3}}]})");
    CHECK(to_json(plant_from(to_yaml(document))->to_node()) == to_json(document));
}

TEST_CASE("hybrid reader: errors name the place and the cause") {
    CHECK(error_with("family: A2", "family: A22").starts_with("test.yaml:7:24: there is no family 'A22'"));
    CHECK_CONTAINS(error_with("batch:", "bach:"), "did you mean 'batch'?");
    CHECK_CONTAINS(error_with("priority:", "prio:"), "unknown key 'prio'");
    CHECK_CONTAINS(error_with("setup:", "setups:"), "unknown key 'setups'");
    CHECK_CONTAINS(error_with("families:", "family:"), "unknown key 'family'");
    CHECK_CONTAINS(error_with("batch: 10", "batch: 0"), "at least 1");
    CHECK_CONTAINS(error_with("batch: 10", "batch: 2.5"), "a whole number");
    CHECK_CONTAINS(error_with("[M1, M2, {", "[M1, M1, {"), "two machines are named 'M1'");
    CHECK_CONTAINS(error_with("name: A1", "name: A2"), "two families are named 'A2'");
    CHECK_CONTAINS(error_with("[M1, Ba]", "[Ba, M1]"), "goes back from Ba to M1");
    CHECK_CONTAINS(error_with("[M1, Ba]", "[M1, Ba, M1]"), "visits M1 twice");
    CHECK_CONTAINS(error_with("[M1, Ba]", "[]"), "the route of A2 is empty");
    CHECK_CONTAINS(error_with("[M1, Ba]", "[M1, Baa]"), "there is no machine 'Baa'; did you mean 'Ba'?");
    CHECK_CONTAINS(error_with("Ba: 60, ", ""), "L1 has no processing time for Ba");
    CHECK_CONTAINS(error_with("Ba: 60", "Ba: 60, M2: 1"), "M2 is not on the route of family A2");
    CHECK_CONTAINS(error_with("{M1: 3}", "{M2: 3}"), "M2 is not on the route of family A2");
    CHECK_CONTAINS(error_with("{M1: 3}", "{Ba: 3}"), "Ba is a batch machine");
    CHECK_CONTAINS(error_with("{M1: 3}", "{M1: -3}"), "negative");
    CHECK_CONTAINS(error_with("{M1: 3}", "[3, 0]"), "expected a mapping");
    CHECK_CONTAINS(error_with("Ba: 60, M1: 12.50", "Ba: 1e12, M1: 0.000001"), "2^53");
}

TEST_CASE("hybrid: only a permutation decodes") {
    CHECK_THROWS_AS(plant_from(sample)->decode({1}), std::invalid_argument);
}

TEST_CASE("hybrid generator: a seed gives the same jobs in every release") {
    // Worked out from the definition of the random stream, in Python.
    CHECK(to_json(generate_plant(2, 1).at("jobs").items().back()) ==
          R"({"name": "J2", "family": "B2", )"
          R"("processing": {"M1": 14.2, "M3": 17.6, "M7": 13.7, "M8": 9.75, "Ba1": 34.65, "Ba2": 57.9, "M10": 12.1}, )"
          R"("setup": {"M1": 1, "M3": 2.2, "M7": 1.95, "M8": 1.15, "M10": 4.95}})");
}

TEST_CASE("hybrid generator: the layout and the ranges are the documented ones") {
    const Node document = generate_plant(400, 7);
    CHECK(to_json(document) == to_json(generate_plant(400, 7)));
    CHECK(to_json(document) != to_json(generate_plant(400, 8)));
    CHECK(to_json(document.at("families")) ==
          R"([{"name": "A1", "route": ["M1", "M2", "M4", "M5", "Ba2", "M10"]}, )"
          R"({"name": "A2", "route": ["M1", "M2", "M4", "M5", "M9", "Ba2", "M10"], "priority": 1}, )"
          R"({"name": "B1", "route": ["M1", "M3", "M6", "Ba1", "Ba2", "M10"]}, )"
          R"({"name": "B2", "route": ["M1", "M3", "M7", "M8", "Ba1", "Ba2", "M10"]}])");

    const auto plant = read_plant(document, Dispatch::priority);
    REQUIRE(plant->shop().scale.decimals == 2);
    for (int job = 0; job < plant->job_count(); ++job) {
        const std::vector<int>& relatives = plant->members(plant->family_of(job));
        REQUIRE(std::abs(std::ssize(relatives) - 100) < 35);
        for (int step = 0; step < plant->step_count(job); ++step) {
            const auto [processing, setup] = plant->steps(job)[step];
            const int size = plant->batch_size(plant->route(job)[step]);
            const auto [low, high] = size == 6 ? std::pair{30, 60} : size == 10 ? std::pair{40, 80} : std::pair{8, 18};
            REQUIRE((processing >= 95 * low && processing <= 105 * high && processing % 5 == 0));
            REQUIRE((size > 1 ? setup == 0 : setup >= 95 && setup <= 630 && setup % 5 == 0));
            REQUIRE(95 * (processing - 3) <= 105 * (plant->steps(relatives.front())[step].processing + 3));
        }
    }
}

TEST_CASE("hybrid-flowshop: a shared bottleneck keeps M1's times and halves the others") {
    const Node drawn = generate_plant(20, 7).at("jobs");
    const Node shared = generate_plant(20, 7, Bottleneck::shared).at("jobs");
    for (std::size_t job = 0; job < 20; ++job) {
        const auto time = [&](const Node& jobs, const char* machine) {
            return jobs.items()[job].at("processing").at(machine).as_real();
        };
        CHECK(time(shared, "M1") == time(drawn, "M1"));
        CHECK(std::abs(time(shared, "M10") - (time(drawn, "M10") / 2)) <= 0.05);
    }
}

}  // namespace
}  // namespace shoplab::hybrid_flowshop
