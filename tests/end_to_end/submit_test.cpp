#include <fmt/format.h>

#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

const std::string submitted_spec =
    "name: s\ninstances: [{taillard: 11-13}]\nalgorithms: [neh, {name: br-neh, parameters: {beta: [0.2, 0.4]}}]\n"
    "replications: 3\nbudget: {iterations: 9}\n";

/// Stand-ins for Slurm's programs. sbatch notes its arguments in call-N, and then runs `reply`. squeue prints the file
/// `queue`, unless a variable filters it or it is asked about the wrong cluster.
std::vector<std::string> mock_slurm(const Workspace& space, const std::string& reply = "echo $n") {
    const std::string sbatch = R"sh(n=1; while [ -e call-$n ]; do n=$((n + 1)); done
if [ -e refuse ]; then echo 'invalid partition' >&2; exit 1; fi
printf '%s\n' "$@" $SBATCH_ARRAY_INX $SBATCH_WAIT > call-$n
for word; do case $word in *.sh) script=$word ;; esac; done
enqueue() { for task in 1 2; do echo "$n|$task|PENDING|None|$script" >>$1; done; }
)sh" + reply;
    const std::string squeue = R"sh([ -z "$SQUEUE_PARTITION$SLURM_CLUSTERS" ] || exit 0
case $1 in --clusters=*) echo "CLUSTER: far"; file=queue-${1#*=} ;; *) file=queue ;; esac
[ ! -e $file ] || while read -r line; do echo "$line"; done <$file)sh";
    const std::string scontrol = R"sh(echo 'MaxArraySize            = 3'
echo 'PartitionName=short AllocNodes=ALL Default=YES MaxNodes=UNLIMITED MaxTime=02:00:00'
echo 'PartitionName=long AllocNodes=ALL Default=NO MaxNodes=UNLIMITED MaxTime=UNLIMITED')sh";
    for (const auto& [name, text] : {std::pair{"sbatch", sbatch}, {"squeue", squeue}, {"scontrol", scontrol}}) {
        space.write(std::string{"bin/"} + name, fmt::format("#!/bin/sh\n{}\n", text));
        permissions(space / "bin" / name, std::filesystem::perms::owner_all);
    }
    return {"env", "PATH=" + (space / "bin").string()};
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
    space.write("s.yaml", submitted_spec);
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

TEST_CASE("whatever sbatch prints, the right job is tracked or the error is clear, and no shard goes twice") {
    struct Site {
        const char* reply;
        const char* error = "";
        std::vector<std::string> flags;
    };
    for (const Site& site : std::initializer_list<Site>{
             {"echo $n; echo 'Your balance: 5000'; enqueue later"},
             {"echo 4711; echo $n; echo 99; enqueue queue"},
             {"echo \"Submitted batch job $n\"; echo 5000; enqueue later"},
             {"enqueue queue"},
             {"case $* in *quiet*) ;; *) echo $n ;; esac; enqueue later", "", {"--quiet"}},
             {"echo \"$n;far\"; enqueue queue-far", "", {"--clusters=near,far"}},
             {"echo \"Submitted batch job $n on cluster far\"; enqueue queue-far", "", {"-M", "far"}},
             {"enqueue queue; echo 'Socket timed out on send/recv operation' >&2; exit 1"},
             {"enqueue later; echo 'Socket timed out on send/recv operation' >&2; exit 1", "named no single job"},
             {"echo 4711; echo $n; enqueue later", "named no single job"}}) {
        CAPTURE(std::string{site.reply});
        const Workspace space;
        std::vector<std::string> slurm = mock_slurm(space, site.reply);
        slurm.insert(slurm.end(), {"SQUEUE_PARTITION=other", "SBATCH_ARRAY_INX=1-99", "SBATCH_WAIT=1"});
        space.write("s.yaml", submitted_spec);
        std::vector<std::string> submit{"submit", "s.yaml", "--shards", "2", "--"};
        submit.insert(submit.end(), site.flags.begin(), site.flags.end());
        const Ended first = space.shoplab(submit, slurm);
        CHECK_CONTAINS(first.err, site.error);
        CHECK_CONTAINS(first.out, *site.error == '\0' ? "as job 1," : "");
        if (exists(space / "later")) rename(space / "later", space / "queue");
        CHECK_CONTAINS(space.succeed({"status", "results/s"}, slurm).out, "job 1: pending");

        space.shoplab(submit, slurm);
        CHECK(space.read("call-1").ends_with("shard.sh\n0\n"));
        CHECK(space.read("call-2").ends_with("merge.sh\n"));
        CHECK_CONTAINS(space.read("call-2"), "afterany:1\n");
        CHECK_FALSE(exists(space / "call-3"));
    }
}

TEST_CASE("a task that is completing may be requeued, so it is not submitted again") {
    const Workspace space;
    const std::vector<std::string> slurm = mock_slurm(space);
    space.write("s.yaml", submitted_spec);
    space.succeed({"submit", "s.yaml", "--shards", "2"}, slurm);
    space.write("queue", "1|1|COMPLETING|None\n1|2|TIMEOUT|None\n");
    space.succeed({"submit", "s.yaml", "--shards", "2"}, slurm);
    CHECK_CONTAINS(space.read("call-3"), "--array=2\n");
    remove(space / "bin/squeue");
    CHECK_CONTAINS(space.shoplab({"submit", "s.yaml", "--shards", "2"}, slurm).err, "squeue failed");
}

TEST_CASE("submit keeps to the partition's time, limits the tasks at once, and prints what holds") {
    const Workspace space;
    std::vector<std::string> slurm = mock_slurm(space);
    space.write("s.yaml", "instances: [{taillard: 1-4}]\nalgorithms: [ig]\nbudget: {seconds: 3600}\n");
    CHECK_CONTAINS(space.shoplab({"submit", "s.yaml", "--shards", "2"}, slurm).err,
                   "the partition short allows 0-02:00:00; --shards 4 would fit");
    for (const char* flag : {"--wait", "-W", "--test-only", "--arr=1"})
        CHECK(space.shoplab({"submit", "s.yaml", "--shards", "4", "--", flag}, slurm).status == 2);
    CHECK_FALSE(exists(space / "call-1"));

    slurm.insert(slurm.end(), {"SBATCH_PARTITION=long", "SBATCH_TIMELIMIT=5"});
    CHECK_CONTAINS(
        space.succeed({"submit", "s.yaml", "--shards", "4", "--at-once", "1", "--", "-c2", "-t", "1-6"}, slurm).out,
        "2 CPUs (from --cpus-per-task) and a time limit of 1-06:00:00 (from --time), in the partition long "
        "(from SBATCH_PARTITION), at most 1 at once");
    CHECK_CONTAINS(space.read("call-1"), "--array=1-2%1\n");
    CHECK_CONTAINS(space.read("call-2"), "--dependency=afterany:1\n--array=0-1%1\n");
}

TEST_CASE("a race is submitted once, as one job") {
    const Workspace space;
    const std::vector<std::string> slurm = mock_slurm(space, "echo $n; enqueue queue");
    space.write("s.yaml", replace_all(submitted_spec, "[0.2, 0.4]", "{real: [0.1, 0.9]}") + "tune: {runs: 60}\n");
    CHECK_CONTAINS(space.succeed({"submit", "s.yaml", "--tune", "--threads", "2"}, slurm).out, "as job 1, with 2 CPUs");
    CHECK_CONTAINS(space.succeed({"submit", "s.yaml", "--tune"}, slurm).out, "in the queue already");
    CHECK_CONTAINS(space.succeed({"status", "results/s"}, slurm).out, "The race is job 1: pending");
    CHECK(space.run({"env", "PATH=", "/bin/sh", "results/s/slurm/1/race.sh"}).status == 0);
    CHECK(exists(space / "results/s/recommended.yaml"));
}

}  // namespace
}  // namespace shoplab::testing
