#include <fmt/format.h>
#include <sched.h>

#include "analysis/results.hpp"
#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

const std::string sharded_spec =
    "name: s\ninstances: [{taillard: 11-13}]\nalgorithms: [neh, {name: br-neh, parameters: {beta: [0.2, 0.4]}}]\n"
    "replications: 3\nbudget: {iterations: 9}\n";

/// Runs the three shards of sharded_spec into the folders 1, 2 and 3.
void run_shards(const Workspace& space) {
    space.write("s.yaml", sharded_spec);
    for (const std::string number : {"1", "2", "3"})
        space.succeed({"run", "s.yaml", "--shard", number + "/3", "--out", number});
}

Ended merge(const Workspace& space, std::vector<std::string> shards) {
    shards.insert(shards.begin(), {"merge", "--no-report", "--out", "all"});
    return space.shoplab(shards);
}

TEST_CASE("merged shards are the campaign of one machine, in any order and however often they are merged") {
    const Workspace space;
    run_shards(space);
    space.succeed({"run", "s.yaml", "--out", "alone", "--no-report"});
    CHECK_CONTAINS(space.succeed({"status", "2"}).out, "This is shard 2/3: 7 of its 7 runs done");

    const Ended partial = merge(space, {"3", "1"});
    CHECK(partial.status == 1);
    CHECK_CONTAINS(partial.out, "Unfinished shards: 2 of 3");
    CHECK(column(space.csv("all/missing.csv"), "Instance") == column(space.csv("2/runs.csv"), "instance"));

    CHECK_CONTAINS(space.succeed({"merge", "--out", "all", "2", "2", "1"}).out, "Added 7 runs");
    CHECK(exists(space / "all/report.html"));
    CHECK_FALSE(exists(space / "all/missing.csv"));
    CHECK(solutions_in(space / "all") == solutions_in(space / "alone"));
    const std::string table = space.read("all/runs.csv");
    CHECK_CONTAINS(merge(space, {"1", "2", "3", "all"}).out, "Added 0 runs");
    CHECK(space.read("all/runs.csv") == table);
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--out", "all", "--no-report"}).err, "21 stored, 0 to do");
}

TEST_CASE("status and merge find the shards in their default folders") {
    const Workspace space;
    space.write("s.yaml", sharded_spec);
    for (const char* shard : {"1/3", "3/3"}) space.succeed({"run", "s.yaml", "--shard", shard});
    const std::string status = space.succeed({"status", "results/s"}).out;
    CHECK_CONTAINS(status, "14 of 21 runs done");
    CHECK_CONTAINS(status, "not started");
    space.succeed({"run", "s.yaml", "--shard", "2/3"});
    CHECK_CONTAINS(space.succeed({"merge", "--out", "results/s", "--no-report"}).out, "21 of 21 runs done");
    for (const char* shard : {"0/3", "4/3", "1", "1/0", "a/b"})
        CHECK(space.shoplab({"run", "s.yaml", "--shard", shard}).status == 2);
}

TEST_CASE("merge refuses another spec, whether in a shard or in its own folder, and takes an extended one") {
    const Workspace space;
    run_shards(space);
    space.succeed({"run", "s.yaml", "--shard", "2/3", "--out", "other", "--budget-scale", "2"});
    const Ended mixed = merge(space, {"1", "other"});
    CHECK(mixed.status == 2);
    CHECK_CONTAINS(mixed.err, "the budget of br-neh on ta011 is iterations=18, not iterations=9");
    CHECK(merge(space, {"1", "nowhere"}).status == 2);
    CHECK_FALSE(exists(space / "all"));

    merge(space, {"1", "2", "3"});
    CHECK_CONTAINS(merge(space, {"other"}).err, "has runs of another spec");
    space.write("s.yaml", replace_all(sharded_spec, "replications: 3", "replications: 4"));
    space.succeed({"run", "s.yaml", "--shard", "1/1", "--skip", "all", "--out", "more"});
    CHECK_CONTAINS(merge(space, {"more"}).out, "Added 6 runs from 1 shard.\n27 of 27 runs done");
}

TEST_CASE("merge reports conflicts, failures and other hosts, and a damaged shard leaves the store as it was") {
    if (!has_program("sqlite3")) return;
    const Workspace space;
    run_shards(space);
    const auto altered = [&](const std::string& name, const std::string& statement) {
        copy(space / "3", space / name);
        REQUIRE(space.run({"sqlite3", name + "/runs.sqlite", statement}).status == 0);
        return name;
    };
    merge(space, {"1"});
    const Ended damaged = merge(space, {"2", altered("damaged", "DELETE FROM builds")});
    CHECK_CONTAINS(damaged.err, "damaged/runs.sqlite");
    CHECK(Results{StoreReader{space / "all"}}.runs.size() == 7);

    altered("failed",
            "UPDATE runs SET status = 'error', message = 'no memory' WHERE id = 1; UPDATE builds SET host = 'far'");
    const Ended failed = merge(space, {"2", "failed", "failed"});
    CHECK(failed.status == 1);
    for (const char* part : {"no memory", "far", "more than one build or host", "Added 14 runs"})
        CHECK_CONTAINS(failed.out, part);
    CHECK(merge(space, {"3"}).status == 0);

    const std::string table = space.read("all/runs.csv");
    CHECK(merge(space, {altered("better", "UPDATE runs SET cost = cost - 1, makespan = makespan - 1 WHERE id = 2")})
              .status == 1);
    CHECK(column(space.csv("all/conflicts.csv"), "Dropped from") == std::vector<std::string>{"better"});
    CHECK(space.read("all/runs.csv") == table);
}

TEST_CASE("runs on the wall clock that share a core are warned of, and marked in the report") {
    const Workspace space;
    space.write("s.yaml", "instances: [{taillard: 51-54}]\nalgorithms: [ig]\nbudget: {seconds: 0.8}\n");
    CHECK_CONTAINS(space
                       .succeed({"run", "s.yaml", "--threads", "4", "--out", "o"},
                                {"taskset", "--cpu-list", std::to_string(sched_getcpu())})
                       .err,
                   "got only");
    CHECK(exists(space / "o/tables/starved.csv"));
}

TEST_CASE("the default thread count follows the affinity and Slurm's allocation") {
    const Workspace space;
    space.write("s.yaml", sharded_spec);
    const std::vector<std::string> run{"run", "s.yaml", "--dry-run"};
    CHECK_CONTAINS(space.succeed(run, {"env", "SLURM_CPUS_PER_TASK=1"}).out, "on 1 thread\n");
    CHECK_CONTAINS(space.succeed(run, {"env", "SLURM_CPUS_ON_NODE=1"}).out, "on 1 thread\n");
    CHECK_CONTAINS(space.succeed(run, {"taskset", "--cpu-list", std::to_string(sched_getcpu())}).out, "on 1 thread\n");
}

}  // namespace
}  // namespace shoplab::testing
