#include <csignal>

#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

const std::string noisy_spec =
    "name: n\ninstances: [{taillard: 1-2}]\noptions: {noise: lognormal, cv: 0.3}\nreplications: 3\nbudget: "
    "{iterations: 20}\n"
    "algorithms: [neh, simheuristic, auto]\n";

TEST_CASE("a campaign under noise resumes, shards and races, and its report shows the distributions") {
    const Workspace space;
    space.write("s.yaml", noisy_spec);
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--dry-run"}).out, "measures the results on fresh samples");
    space.succeed({"run", "s.yaml", "--out", "whole"}, {"env", "PATH="});
    const Csv whole = space.csv("whole/runs.csv");
    CHECK(column(whole, "makespan").front() == "1286");
    CHECK(*parse_real(column(whole, "cost").front()) > 1330);
    CHECK(*parse_real(column(whole, "cost_error").front()) > 1);
    for (const char* name : {"lower_bound", "best_known", "gap"}) CHECK(column(whole, name).front() == "");
    CHECK(column(whole, "optimal").front() == "false");
    CHECK(column(space.csv("whole/tables/noise.csv"), "Configuration").size() == 6);
    CHECK(exists(space / "whole/figures/noise-1.dat"));
    CHECK_CONTAINS(space.read("whole/report.html"), "at the mean times, by ");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--out", "whole", "--no-report"}).err, "14 stored, 0 to do");

    for (const char* shard : {"1/2", "2/2"}) space.succeed({"run", "s.yaml", "--shard", shard, "--threads", "1"});
    space.succeed({"merge", "--out", "results/n", "--no-report"});
    for (const char* name : {"cost", "cost_error"})
        CHECK(column(space.csv("results/n/runs.csv"), name) == column(whole, name));
    CHECK_CONTAINS(space.succeed({"tune", "s.yaml", "--out", "race"}, {"env", "PATH="}).out, "auto");
    CHECK(column(space.csv("race/runs.csv"), "cost").front() == column(whole, "cost").front());
}

TEST_CASE("evaluate, an external program and solve meet the same samples") {
    const Workspace space;
    space.write("shop.yaml",
                "machines: [saw, {name: oven, cv: 0}]\njobs:\n- {name: A, processing: [5, 9], due: 15}\n- {name: B, "
                "processing: [8, 2], due: 40}\n");
    const Ended solved =
        space.succeed({"solve", "shop.yaml", "--option", "noise=gamma", "--iterations", "50", "--output", "s.json"});
    for (const char* part : {"gamma, cv 0.2, 0 on oven", "standard deviation", "p90 ", "100.0%  B", "A,B"})
        CHECK_CONTAINS(solved.out, part);
    space.succeed({"verify", "shop.yaml", "s.json", "--option", "noise=gamma"});
    const std::string cost =
        words_of(space.succeed({"evaluate", "shop.yaml", "--option", "noise=gamma", "--order", "A,B", "--cost"}).out)
            .at(0);
    CHECK_CONTAINS(solved.out, cost + " ± ");

    space.write("p.sh", "cp \"$1\" seen.json; cat s.json");
    space.write("s.yaml",
                "instances: [{files: shop.yaml}]\noptions: {noise: gamma}\nalgorithms: [{name: external, command: [sh, "
                "p.sh, '{instance}']}]");
    space.succeed({"run", "s.yaml", "--out", "o"});
    CHECK(column(space.csv("o/runs.csv"), "cost").front() == cost);
    CHECK(space.succeed({"evaluate", "seen.json", "--option", "noise=gamma", "--order", "A,B", "--cost"})
              .out.starts_with(cost));
    space.write("shop.yaml", replace_all(space.read("shop.yaml"), "cv: 0}", "cv: 0.1}"));
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--out", "o", "--dry-run"}).out, "1 to do");
}

}  // namespace
}  // namespace shoplab::testing
