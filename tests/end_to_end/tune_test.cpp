#include <fmt/format.h>

#include <csignal>

#include "base/random.hpp"
#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

const std::string grid_race = R"(
instances: [{taillard: 21-26}]
algorithms: [neh, {name: br-neh, parameters: {beta: [0.01, 0.2, 0.3, 0.9]}}, {name: ig, parameters: {destruction: [1, 4, 6]}}]
replications: 4
budget: {iterations: 100}
)";
const std::string sampled_race = R"(
instances: [{taillard: 21-26}]
algorithms:
  - name: ig
    parameters:
      destruction: {integer: [1, 12]}
      temperature: {real: [0.01, 50], log: true, when: {partial_search: false}}
      partial_search: [true, false]
budget: {iterations: 100}
tune: {runs: 500}
)";

/// What must not depend on threads and interruptions.
std::string decisions_in(const Workspace& space, const std::string& folder) {
    const Csv runs = space.csv(folder + "/runs.csv");
    return join(column(space.csv(folder + "/tables/survivors.csv"), "Configuration")) +
           space.read(folder + "/tables/dropped.csv") + join(column(runs, "configuration")) +
           join(column(runs, "makespan"));
}

TEST_CASE("a race does part of the grid, reports no ANOVA, and leaves its runs to run") {
    const Workspace space;
    space.write("s.yaml", grid_race);
    const Ended ended = space.succeed({"tune", "s.yaml", "--threads", "1"});
    CHECK_CONTAINS(ended.out, "Winner: ig destruction=");
    CHECK_CONTAINS(ended.out, "saved about");
    const std::size_t done = space.csv("results/s/runs.csv").rows.size();
    CHECK(done >= 8 * 5);
    CHECK(done < 174 / 2);
    CHECK_CONTAINS(space.read("results/s/tables/dropped.csv"), "5,neh,5,significantly worse");
    CHECK_CONTAINS(space.read("results/s/report.html"), "There is no ANOVA");
    CHECK_FALSE(exists(space / "results/s/tables/anova.csv"));
    CHECK_CONTAINS(space.succeed({"status", "results/s"}).out, ": finished");
    space.succeed({"run", "results/s/recommended.yaml", "--dry-run"});

    const std::string decisions = decisions_in(space, "results/s");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--no-report"}).err, fmt::format("174 runs, {} stored", done));
    CHECK(space.csv("results/s/runs.csv").rows.size() == 174);
    space.succeed({"tune", "s.yaml"});
    CHECK(decisions_in(space, "results/s") == decisions);
}

TEST_CASE("a race decides the same on 1 and 8 threads, and after kill -9") {
    for (const std::string& spec : {grid_race, sampled_race}) {
        const Workspace space;
        space.write("s.yaml", spec);
        space.succeed({"tune", "s.yaml", "--out", "1", "--threads", "1"});
        space.succeed({"tune", "s.yaml", "--out", "8", "--threads", "8"});
        CHECK(decisions_in(space, "8") == decisions_in(space, "1"));
        Random random{2};
        for (int kill = 0; kill < 6; ++kill) {
            const auto child = space.start({"tune", "s.yaml", "--out", "killed", "--threads", "2"});
            child->wait_for(random.unit() * 0.25);
            child->send_signal(SIGKILL);
        }
        space.succeed({"tune", "s.yaml", "--out", "killed"});
        CHECK(decisions_in(space, "killed") == decisions_in(space, "1"));
    }
}

TEST_CASE("sampling finds the least of a known function within the total budget, and drops what fails") {
    const Workspace space;
    space.write("s.yaml", R"(
instances: [{taillard: 1-3}]
algorithms:
  - name: external
    command: [awk, 'BEGIN { if ({k} == 9) exit 1; print 2000 + (log({x} / 0.05)) ^ 2 + ({k} - 4) ^ 2 }']
    parameters: {x: {real: [0.001, 100], log: true}, k: {integer: [1, 9]}}
tune: {runs: 700, test: t}
)");
    CHECK(space.shoplab({"tune", "s.yaml", "--out", "o"}).status == 1);
    CHECK(space.csv("o/runs.csv").rows.size() <= 700);
    CHECK_CONTAINS(space.read("o/tables/dropped.csv"), "a run failed");
    const std::vector<std::string> winner = words_of(column(space.csv("o/tables/survivors.csv"), "Configuration")[0]);
    REQUIRE(winner.size() == 4);
    CHECK(*parse_real(winner[1].substr(2)) == doctest::Approx(0.05).scale(0).epsilon(0.4));
    CHECK(winner[2] == "k=4");
    CHECK(winner[3] == "(unchecked)");
}

TEST_CASE("a store of format 1 with a race and external runs opens whole") {
    const Workspace space;
    std::filesystem::copy(source_path("tests/fixtures/store-1-race"), space / "o");
    CHECK_CONTAINS(space.succeed({"report", "o"}).out, "Winner: br-neh");
    CHECK(has_released_columns(space.csv("o/runs.csv"), space.csv("o/expected.csv")));
    CHECK_CONTAINS(space.read("o/tables/dropped.csv"), "5,cost (unchecked),5,significantly worse");
}

TEST_CASE("a race that cannot be run is refused with its cause") {
    const Workspace space;
    const auto refusal = [&](const std::string& command, const std::string& from, const std::string& to) {
        space.write("s.yaml", replace_all(sampled_race, from, to));
        const Ended ended = space.shoplab({command, "s.yaml"});
        CHECK(ended.status == 2);
        CHECK_FALSE(exists(space / "results"));
        return ended.err;
    };
    CHECK_CONTAINS(refusal("run", "500", "500"), "s.yaml:6:20: destruction is a range, which only shoplab tune");
    CHECK_CONTAINS(refusal("tune", "runs: 500", ""), "add one");
    CHECK_CONTAINS(refusal("tune", "500", "5"), "too small");
    CHECK_CONTAINS(refusal("tune", "runs", "cpu_seconds"), "ig has none");
    CHECK_CONTAINS(refusal("tune", "runs", "run"), "did you mean 'runs'");
    CHECK_CONTAINS(refusal("tune", "0.01, 50", "0, 50"), "must begin above 0");
    CHECK_CONTAINS(refusal("tune", "[1, 12]", "[12, 1]"), "below its second");
    CHECK_CONTAINS(refusal("tune", "integer", "real"), "is a whole number");
}

}  // namespace
}  // namespace shoplab::testing
