#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

const std::string example = source_path("instances/hybrid-flowshop.yaml").string();

TEST_CASE("hybrid-flowshop: the example in file order ends as worked by hand") {
    // The oven takes L1, L4 and L2 from 48 to 78. L5, L6 and L9 have come by 90.5, just before L8, and stay for 28.
    // L8 goes alone from 118.5 for 29, and then needs a set-up of 2 and a test of 7.
    const Workspace here;
    CHECK(here.succeed({"solve", example, "--algorithm", "fifo", "--json"}).json().at("makespan").as_text() == "156.5");
}

TEST_CASE("hybrid-flowshop: a generated plant is solved, and its schedule verifies under its own dispatching only") {
    const Workspace here;
    here.succeed({"generate", "hybrid-flowshop", "--set", "jobs=60", "--output", "plant.yaml"});
    here.succeed({"solve", "plant.yaml", "--algorithm", "br-fifo", "--iterations", "3", "--output", "plan.json"});
    here.succeed({"verify", "plant.yaml", "plan.json"});
    CHECK(here.shoplab({"verify", "plant.yaml", "plan.json", "--option", "dispatch=fifo"}).status == 1);
}

}  // namespace
}  // namespace shoplab::testing
