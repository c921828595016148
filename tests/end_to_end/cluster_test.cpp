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

/// Stand-ins for Slurm's programs. sbatch notes its arguments in call-N, and squeue prints the file `queue`.
std::vector<std::string> mock_slurm(const Workspace& space) {
    for (const auto& [name, text] : {std::pair{"sbatch",
                                               "n=1; while [ -e call-$n ]; do n=$((n + 1)); done\n"
                                               "if [ -e refuse ]; then echo 'invalid partition' >&2; exit 1; fi\n"
                                               "printf '%s\\n' \"$@\" > call-$n; echo $n"},
                                     std::pair{"squeue", "while read -r line; do echo \"$line\"; done < queue"},
                                     std::pair{"scontrol", "echo 'MaxArraySize            = 3'"}}) {
        space.write(std::string{"bin/"} + name, fmt::format("#!/bin/sh\n{}\n", text));
        permissions(space / "bin" / name, std::filesystem::perms::owner_all);
    }
    space.write("queue", "");
    return {"env", "PATH=" + (space / "bin").string()};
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
    CHECK(merge(space, {altered("better", "UPDATE runs SET cost = cost - 1, makespan = makespan - 1 WHERE id = 2")}).status == 1);
    CHECK(column(space.csv("all/conflicts.csv"), "Dropped from") == std::vector<std::string>{"better"});
    CHECK(space.read("all/runs.csv") == table);
}

TEST_CASE("submit's scripts work from frozen files, whatever the paths hold") {
    const Workspace space;
    const std::vector<std::string> slurm = mock_slurm(space);
    const std::string out = "o 'p' \"q\" $(touch x) `touch x` \\ %a *";
    space.write("in 'it'/a/shop #1.txt", "3 2\n1 2 3\n4 5 6\n");
    space.write("in 'it'/b/shop #1.txt", "3 2\n9 2 3\n4 5 7\n");
    space.write("own 'tools'/order.sh", "echo '{\"order\": [3, 1, 2]}'\n");
    space.write("in 'it'/paper.csv", "instance,makespan\nshop #1,16\n");
    space.write("in 'it'/s.yaml",
                "instances: [{files: a/*}, {files: b/*, prefix: b-}]\nreplications: 4\n"
                "algorithms: [neh, br-neh, {name: external, command: [/bin/sh, order.sh], folder: ../own 'tools', "
                "timeout: 2}]\n"
                "published: {makespans: paper.csv}\nbudget:\n  iterations: max(n, 4)\n");
    std::vector<std::string> submit{"submit", "in 'it'/s.yaml", "--shards", "4",        "--budget-scale",
                                    "2",      "--out",          out,        "--dry-run"};
    CHECK_CONTAINS(space.succeed(submit, slurm).out, "#SBATCH --cpus-per-task=1\n#SBATCH --time=0-00:06:00");
    CHECK_FALSE(exists(space / out));
    submit.back() = "--";
    submit.insert(submit.end(), {"--partition", "a b"});
    space.succeed(submit, slurm);
    space.succeed({"run", "in 'it'/s.yaml", "--budget-scale", "2", "--out", "alone", "--no-report"});
    remove_all(space / "in 'it'");

    const std::string scripts = (space / out / "slurm/1").string();
    CHECK_CONTAINS(space.read("call-1"), "--partition\na b\n--array=1-2\n" + scripts + "/shard.sh\n0\n");
    CHECK_CONTAINS(space.read("call-2"), "--array=0-1\n" + scripts + "/shard.sh\n3\n");
    CHECK_CONTAINS(space.read("call-3"), "a b\n--dependency=afterany:1:2\n" + scripts + "/merge.sh\n");
    for (const auto& [task, offset] : {std::pair{"1", "0"}, {"2", "0"}, {"0", "3"}, {"1", "3"}})
        CHECK(space.run({"env", std::string{"SLURM_ARRAY_TASK_ID="} + task, "sh", scripts + "/shard.sh", offset})
                  .status == 0);
    CHECK(space.run({"env", "PATH=", "/bin/sh", scripts + "/merge.sh"}).status == 0);
    CHECK(solutions_in(space / out) == solutions_in(space / "alone"));
    CHECK(column(space.csv(out + "/runs.csv"), "instance") == column(space.csv("alone/runs.csv"), "instance"));
    CHECK_FALSE(exists(space / "x"));
}

TEST_CASE("submit sets CPUs and time from the budgets") {
    const Workspace space;
    // Two shards of 10 runs of an hour: 600.002 minutes, a quarter more, rounded up, and five.
    space.write(
        "s.yaml",
        "instances: [{taillard: 1-10}]\nalgorithms: [ig]\nreplications: 2\nbudget: {seconds: 3600, threads: 4}\n");
    CHECK_CONTAINS(space.succeed({"submit", "s.yaml", "--shards", "2", "--dry-run"}, {"env", "PATH="}).out,
                   "--cpus-per-task=4\n#SBATCH --time=0-12:36:00");
    CHECK_CONTAINS(space.shoplab({"submit", "s.yaml", "--shards", "2"}, {"env", "PATH="}).err, "sbatch is not on PATH");
}

TEST_CASE("submitting again leaves queued shards alone, and skips what any earlier split has done") {
    const Workspace space;
    const std::vector<std::string> slurm = mock_slurm(space);
    space.write("s.yaml", sharded_spec);
    const auto submit = [&](const char* shards) {
        return space.shoplab({"submit", "s.yaml", "--shards", shards}, slurm);
    };
    space.write("refuse", "");
    CHECK_CONTAINS(submit("3").err, "invalid partition");
    remove(space / "refuse");
    CHECK(space.shoplab({"submit", "s.yaml", "--shards", "3", "--", "--array=1"}, slurm).status == 2);
    CHECK_CONTAINS(submit("3").out, "Submitted 3 of 3 shards");

    space.write("queue", "1|1|RUNNING|None\n1|2|CANCELLED|None\n2|0|PENDING|Priority\n3|N/A|PENDING|Dependency\n");
    CHECK_CONTAINS(space.succeed({"status", "results/s"}, slurm).out, "job 2: pending (Priority)");
    CHECK_CONTAINS(submit("2").err, "job 1 is still in the queue");
    CHECK_CONTAINS(submit("3").out, "Submitted 1 of 3 shards (7 runs)");
    CHECK_CONTAINS(space.read("call-4"), "--array=2\n");
    CHECK_CONTAINS(space.read("call-5"), "afterany:1:2:3:4\n");

    space.write("queue", "");
    space.succeed({"run", "s.yaml", "--shard", "1/3"});
    CHECK_CONTAINS(submit("1").out, "(14 runs)");
    CHECK_CONTAINS(space.run({"env", "SLURM_ARRAY_TASK_ID=1", "sh", "results/s/slurm/3/shard.sh"}).out,
                   "14 of 14 runs done");
    CHECK_CONTAINS(space.succeed({"merge", "--out", "results/s", "--no-report"}).out, "21 of 21 runs done");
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
