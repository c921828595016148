#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

const std::string five_slabs = source_path("instances/examples/five-slabs.yaml");

TEST_CASE("generated slabs are solved to a proof, drawn and verified") {
    const Workspace work;
    work.succeed({"generate", "group-machines", "--set", "jobs=150", "--set", "machines=8", "--output", "slabs.yaml"});
    work.succeed({"solve", "slabs.yaml", "--iterations", "50", "--output", "plan.json", "--gantt", "plan.svg"});
    work.succeed({"verify", "slabs.yaml", "plan.json"});
    CHECK_CONTAINS(work.read("plan.json"), R"("optimal": true)");
    CHECK_CONTAINS(work.read("plan.svg"), "mill #8");
}

TEST_CASE("mip solves the paper's first example and keeps its model") {
    if (!has_program("cbc")) return;
    const Workspace work;
    const Node result = work.succeed({"solve", five_slabs, "--algorithm", "mip", "--set", "lp_file=my model.lp",
                                      "--iterations", "100000", "--json"})
                            .json();
    CHECK(result.at("makespan").as_integer() == 25);
    CHECK(result.at("mip_bound").as_integer() == 25);
    CHECK(result.at("optimal").as_flag());
    CHECK_CONTAINS(work.run({"cbc", "my model.lp", "-solve"}).out, "Optimal solution found");
}

TEST_CASE("without cbc, mip says so and auto still works") {
    const Workspace work;
    const Ended refused = work.shoplab({"solve", five_slabs, "--algorithm", "mip"}, {"env", "PATH="});
    CHECK(refused.status == 2);
    CHECK_CONTAINS(refused.err, "coinor-cbc");
    CHECK(work.succeed({"solve", five_slabs, "--json"}, {"env", "PATH="}).json().at("makespan").as_integer() == 25);
}

TEST_CASE("the calibration of the mills has the paper's 155,520 runs") {
    const Workspace work;
    const Ended ended = work.succeed({"run", source_path("configs/papers/yuan-table3.yaml"), "--dry-run"});
    CHECK_CONTAINS(ended.out, "36 instances, 1 scenario, 864 configurations, 5 replications");
}

}  // namespace
}  // namespace shoplab::testing
