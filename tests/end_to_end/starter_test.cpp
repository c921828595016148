#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "io/document.hpp"
#include "problems/catalog.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("init writes a spec that runs, for each problem") {
    const Workspace space;
    for (const Problem& problem : catalog()) {
        space.write("s.yaml", space.succeed({"init", problem.name}).out);
        CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--dry-run", "--budget-scale", "0.01"}).out,
                       problem.name + ": 8 instances, 1 scenario, 5 configurations");
    }
    CHECK_CONTAINS(space.shoplab({"init", "flowshp"}).err, "did you mean 'flowshop'?");
}

TEST_CASE("init names a user's files from where the spec lies, and replaces nothing") {
    const Workspace space;
    space.write("my plant/a: #1.csv", "job,saw,mill,pack\nx,3,4,1\ny,5,1,2\nz,2,2,3\nw,1,1,1\n");
    space.succeed({"init", "my plant/a: #1.csv", "--option", "servers=2", "--output", "specs/first.yaml"});
    const std::string spec = space.read("specs/first.yaml");
    CHECK_CONTAINS(spec, "files: \"../my plant/a: #1.csv\"");
    CHECK_CONTAINS(space.succeed({"run", "specs/first.yaml", "--out", "o", "--no-report"}).out, "41 of 41 runs done");
    CHECK(space.shoplab({"init", "flowshop", "--output", "specs/first.yaml"}).status == 2);
    CHECK(space.read("specs/first.yaml") == spec);
    CHECK(space.shoplab({"init", "none.csv", "--output", "second.yaml"}).status == 2);
    CHECK_FALSE(exists(space / "second.yaml"));
}

TEST_CASE("on a single instance, the searches are compared by seed even beside a heuristic that has none") {
    const Workspace space;
    space.write("s.yaml",
                "instances: [{taillard: 51}]\nalgorithms: [neh, ig]\nreplications: 12\nbudget: {iterations: 20}");
    const std::string out = join(words_of(space.succeed({"run", "s.yaml"}, {"env", "PATH="}).out), " ");
    CHECK_CONTAINS(out, "Recommended: ig");
    CHECK_CONTAINS(out, "over 12 seeds");
}

TEST_CASE("a spec with three mistakes gets three lines") {
    const Workspace space;
    space.write("s.yaml",
                "instances: [{taillard: 1}]\nreplicatons: 2\nalgorithms:\n  - name: br-neh\n"
                "    parameters: {betta: 0.1}\nbudget: {iterations: 2 * k}\n");
    const Ended ended = space.shoplab({"run", "s.yaml"});
    CHECK(ended.status == 2);
    CHECK(ended.err ==
          "shoplab: s.yaml:2:1: unknown key 'replicatons'; did you mean 'replications'?\n"
          "shoplab: s.yaml:5:18: br-neh has no parameter 'betta'; did you mean 'beta'?\n"
          "shoplab: s.yaml:6:22: cannot read the formula '2 * k': 'k' is not known; use n, m, min, max, sqrt or log\n");
}

TEST_CASE("a dry run of a race bounds its runs, checks its budget and writes nothing") {
    const Workspace space;
    const std::string instances = "instances: [{taillard: 1-6}]\nbudget: {cpu_seconds: 36}\n";
    space.write("grid.yaml", instances + "algorithms: [{name: ig, parameters: {destruction: {from: 2, to: 11}}}]");
    CHECK_CONTAINS(space.succeed({"tune", "grid.yaml", "--dry-run", "--threads", "2"}).out,
                   "runs       at most 60\nCPU hours  0.600\nwall time  about 18 min");
    space.write("range.yaml", instances + "algorithms: [{name: ig, parameters: {destruction: {integer: [2, 11]}}}]");
    CHECK_CONTAINS(space.succeed({"tune", "range.yaml", "--dry-run", "--runs", "500"}).out,
                   "at most 500\nCPU hours  5.00");
    CHECK_CONTAINS(space.shoplab({"tune", "range.yaml", "--dry-run", "--runs", "3"}).err, "too small");
    CHECK_FALSE(exists(space / "results"));
}

TEST_CASE("solve writes a Gantt chart as PDF, and a dispatch list") {
    const Workspace space;
    space.write("shop.csv", "job,Säge,pack\n`touch ran`,3,4\n50% @y,5,1\nz,2,2\n");
    const Ended lacking = space.shoplab({"solve", "shop.csv", "--gantt", "chart.pdf"}, {"env", "PATH="});
    CHECK(lacking.status == 2);
    CHECK_CONTAINS(lacking.err, "needs gnuplot");
    if (!has_program("gnuplot") || !has_program("pdftotext")) return;
    space.succeed({"solve", "shop.csv", "--gantt", "chart.pdf", "--dispatch", "list.csv"});
    const std::string text = space.run({"pdftotext", "-raw", "chart.pdf", "-"}).out;
    for (const char* label : {"shop: makespan 11", "Säge", "`touch ran`", "50% @y"}) CHECK_CONTAINS(text, label);
    CHECK(join(column(space.csv("list.csv"), "position")) == "1, 2, 3, 1, 2, 3");
}

}  // namespace
}  // namespace shoplab::testing
