#include "analysis/results.hpp"
#include "base/text.hpp"
#include "end_to_end/private_slurm.hpp"

namespace shoplab::testing {
namespace {

std::size_t runs_stored(const std::filesystem::path& folder) try {
    return Results{StoreReader{folder}}.succeeded();
} catch (const InputError&) {
    return 0;
}

TEST_CASE("on Slurm, four shards of which one is cancelled and submitted again give the results of one machine") {
    if (!PrivateSlurm::is_possible()) return;
    const Workspace space;
    const PrivateSlurm slurm;
    const std::string spec = "my \"specs\"/it's.yaml";
    const std::string out = R"(Bob's "night" $HOME `id` 100%a \ #1)";
    space.succeed(
        {"generate", "flowshop", "--set", "jobs=50", "--set", "machines=20", "--output", "my \"specs\"/a b's.yaml"});
    space.write(spec,
                "instances: [{taillard: 51}, {files: a b*}]\nalgorithms: [neh, ig]\nreplications: 40\nbudget: "
                "{iterations: 2500}\n");
    const std::vector<std::string> submit{"submit", spec, "--shards", "4",
                                          "--out",  out,  "--",       "--comment=it's \"mine\""};
    CHECK_CONTAINS(space.succeed(submit, slurm.environment()).out, "Submitted 4 of 4 shards (82 runs) as job 1, 2,");
    CHECK_CONTAINS(slurm.run({"squeue", "--format=%k"}).out, "it's \"mine\"");

    const std::filesystem::path second = space / out / "shards/2-of-4";
    wait_until([&] { return runs_stored(second) > 0; });
    REQUIRE(slurm.run({"scancel", "1_2"}).status == 0);
    CHECK_CONTAINS(space.succeed({"status", out}, slurm.environment()).out, "The merge is job 3: pending");
    wait_until([&] { return slurm.is_idle(); });
    const std::size_t kept = runs_stored(space / out);
    REQUIRE(kept < 82);
    CHECK(join(words_of(join(column(space.csv(out + "/missing.csv"), "Shard"), " ")), "") ==
          std::string(82 - kept, '2'));
    CHECK_CONTAINS(space.succeed({"status", out}, slurm.environment()).out, "3 of 4 shards finished");

    CHECK_CONTAINS(space.succeed(submit, slurm.environment()).out,
                   "Submitted 1 of 4 shards (" + count_of(82 - kept, "run"));
    wait_until([&] { return slurm.is_idle(); });
    CHECK_FALSE(exists(space / out / "missing.csv"));
    CHECK(exists(space / out / "report.html"));
    CHECK_CONTAINS(space.read(out + "/slurm/2/logs/merge-" +
                              words_of(slurm
                                           .run({"squeue", "--noheader", "--states=all", "--sort=-i",
                                                 "--name=it-s-merge", "--format=%i"})
                                           .out)
                                  .at(0) +
                              ".log"),
                   "82 of 82 runs done");
    CHECK_CONTAINS(space.succeed(submit, slurm.environment()).out, "nothing to submit");

    space.succeed({"run", spec, "--out", "alone", "--no-report"});
    CHECK(solutions_in(space / out) == solutions_in(space / "alone"));
    for (const char* name : {"instance", "configuration", "seed", "makespan", "rpd", "iterations"})
        CHECK(column(space.csv(out + "/runs.csv"), name) == column(space.csv("alone/runs.csv"), name));
}

}  // namespace
}  // namespace shoplab::testing
