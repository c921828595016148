#include <hwy/targets.h>

#include <csignal>

#include "analysis/results.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "problems/catalog.hpp"
#include "search/checked_run.hpp"

namespace shoplab::testing {
namespace {

const std::string mixed_spec = R"(
instances: [{taillard: [5, 11, 21, 41]}]
scenarios: {series: {}, both: {servers: 2, loop: true}}
algorithms: [neh, {name: br-neh, parameters: {beta: [0.2, 0.3..0.4]}}, ig, auto]
replications: 3
budget: {iterations: 40}
)";
const std::string small_spec =
    "name: small\ninstances: [{taillard: 1-2}]\nalgorithms: [neh, br-neh]\nreplications: 2\nbudget: {iterations: 9}\n";
/// One quick run, and then one that does not end.
const std::string endless_spec = "instances: [{taillard: 51}]\nalgorithms: [neh, ig]\nbudget: {cpu_seconds: 1000}\n";

std::unique_ptr<ChildProcess> start_endless(const Workspace& space) {
    space.write("s.yaml", endless_spec);
    auto child = space.start({"run", "s.yaml", "--out", "o"});
    wait_until([&] { return space.shoplab({"status", "o"}).out.find("1 of 2 runs done") != std::string::npos; });
    return child;
}

TEST_CASE("run prints a table and writes runs.csv in plan order, and solve repeats a row") {
    const Workspace space;
    space.write("s.yaml", small_spec + "published: {makespans: [{instance: ta001, algorithm: neh, makespan: 1000}]}");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--dry-run"}).out, "6 (0 stored, 6 to do)");
    CHECK_FALSE(exists(space / "results"));
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--no-report"}).out, "published value is below the lower bound");

    const Csv runs = space.csv("results/small/runs.csv");
    CHECK(join(runs.header, ",") ==
          "instance,scenario,algorithm,configuration,replication,seed,status,makespan,lower_bound,best_known,rpd,"
          "iterations,cpu_seconds,wall_seconds,time_to_best,beta,distribution,n,m,gap,optimal,objective,cost,rdi,cost_"
          "error");
    CHECK(join(column(runs, "replication")) == "1, 1, 2, 1, 1, 2");
    CHECK(*parse_real(column(runs, "rpd")[0]) == doctest::Approx(100.0 * (1286 - 1278) / 1278));
    const Node again = space
                           .succeed({"solve", "ta002", "--algorithm", "br-neh", "--iterations", "9", "--seed",
                                     column(runs, "seed")[5], "--json"})
                           .json();
    CHECK(again.at("makespan").as_text() == column(runs, "makespan")[5]);
    CHECK_CONTAINS(space.succeed({"status", "results/small"}).out, "finished\n6 of 6 runs done");
}

TEST_CASE("schedules are the same on 1, 2 and 8 threads, on the plainest vector target, and after kill -9") {
    const Workspace space;
    space.write("s.yaml", mixed_spec);
    space.succeed({"run", "s.yaml", "--no-report", "--out", "1", "--threads", "1"});
    const std::vector<Encoding> expected = solutions_in(space / "1");
    REQUIRE(expected.size() == 8 * 13);
    space.succeed({"run", "s.yaml", "--no-report", "--out", "2", "--threads", "2"});
    CHECK(solutions_in(space / "2") == expected);
    const std::string plainest = hwy::TargetName(hwy::SupportedAndGeneratedTargets().back());
    space.succeed({"run", "s.yaml", "--no-report", "--out", "8", "--threads", "8"},
                  {"env", "SHOPLAB_VECTOR_TARGET=" + plainest});
    CHECK(solutions_in(space / "8") == expected);

    Random random{1};
    for (int kill = 0; kill < 12; ++kill) {
        const auto child = space.start({"run", "s.yaml", "--no-report", "--out", "killed", "--threads", "1"});
        if (!child->wait_for(random.unit() * (kill < 4 ? 0.03 : 0.2))) child->send_signal(SIGKILL);
        const int status = child->wait();
        CHECK((status == 0 || status == 128 + SIGKILL));
    }
    space.succeed({"run", "s.yaml", "--no-report", "--out", "killed"});
    CHECK(solutions_in(space / "killed") == expected);
}

TEST_CASE("SIGINT and SIGTERM keep what is finished, and store nothing of a run that they cut short") {
    for (const int signal : {SIGINT, SIGTERM}) {
        const Workspace space;
        const auto child = start_endless(space);
        child->send_signal(signal);
        CHECK(child->wait_for(60) == 128 + signal);
        CHECK_CONTAINS(space.succeed({"status", "o"}).out, "unfinished\n1 of 2 runs done, 0 failed, 1 missing");
    }
}

TEST_CASE("while a campaign runs, a second writer is refused and a report can be made") {
    const Workspace space;
    const auto child = start_endless(space);
    const Ended second = space.shoplab({"run", "s.yaml", "--out", "o"});
    CHECK(second.status == 2);
    CHECK_CONTAINS(second.err, "another shoplab is writing");
    CHECK_CONTAINS(space.succeed({"status", "o"}).out, "running");
    CHECK_CONTAINS(space.succeed({"report", "o"}).out, "unfinished");
}

TEST_CASE("a full disk gives an error and a store that resumes") {
    const Workspace space;
    space.write("s.yaml",
                "instances: [{taillard: 1}]\nalgorithms: [br-neh]\nreplications: 60000\nbudget: {iterations: 1}\n");
    const Ended full = space.shoplab({"run", "s.yaml", "--no-report", "--out", "o"}, {"prlimit", "--fsize=3000000"});
    CHECK(full.status == 1);
    CHECK_CONTAINS(full.err, "may be full");
    CHECK_CONTAINS(space.succeed({"status", "o"}).out, "unfinished");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--no-report", "--out", "o"}).out, "60000 of 60000 runs done");
}

TEST_CASE("another build is reported; a newer format and a foreign file are refused and left alone") {
    if (!has_program("sqlite3")) return;
    const Workspace space;
    space.write("s.yaml", small_spec);
    const std::vector<std::string> run{"run", "s.yaml", "--no-report", "--out", "o"};
    space.succeed(run);
    space.run({"sqlite3", "o/runs.sqlite", "UPDATE builds SET name = 'older'"});
    CHECK_CONTAINS(space.succeed(run).err, "6 runs in the store came from another build, older");

    space.run({"sqlite3", "o/runs.sqlite", "PRAGMA user_version = 99"});
    copy(space / "o/runs.sqlite", space / "before");
    for (const Ended& ended : {space.shoplab(run), space.shoplab({"report", "o"})}) {
        CHECK(ended.status == 2);
        CHECK_CONTAINS(ended.err, "format 99");
    }
    CHECK(space.run({"cmp", "before", "o/runs.sqlite"}).status == 0);

    space.write("o/runs.sqlite", "my notes, which are no database");
    CHECK(space.shoplab(run).status == 2);
    CHECK(space.read("o/runs.sqlite") == "my notes, which are no database");
}

TEST_CASE("a store of format 1 opens whole, and its runs are reused") {
    const Workspace space;
    copy(source_path("tests/fixtures/store-1"), space / "o");
    space.succeed({"report", "o"}, {"env", "PATH="});
    CHECK(has_released_columns(space.csv("o/runs.csv"), space.csv("o/expected.csv")));

    const StoreReader store{space / "o"};
    const Results results{store};
    for (const RunResult& run : results.runs) {
        const InstancePointer instance =
            store.recipe(results.plan.cases[results.plan.slot(run.index).in_case]).load(catalog(), catalog().front());
        CHECK(makespan_of(instance->decode(store.solution(run.row))) == run.makespan);
        CHECK(store.traces({run.row}).front().back().cost == run.cost);
    }
    CHECK_CONTAINS(space.succeed({"run", "o/spec.yaml", "--out", "o", "--no-report"}).err, "18 stored, 0 to do");
}

}  // namespace
}  // namespace shoplab::testing
