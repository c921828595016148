#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

const std::string dated_table = source_path("tests/fixtures/files/due-and-weight.csv");

TEST_CASE("solve, evaluate and verify follow the objective, and the late jobs are listed") {
    const Workspace space;
    const std::string objective = "objective=weighted-tardiness";
    const std::string text = space.succeed({"solve", dated_table, "--option", objective, "--output", "s.json"}).out;
    for (const char* part : {"33 (optimal)", "flow-time", "max-tardiness", "tardy-jobs", "late jobs", "(due "})
        CHECK_CONTAINS(text, part);
    CHECK(
        words_of(
            space.succeed({"evaluate", dated_table, "--option", objective, "--order", words_of(text).back(), "--cost"})
                .out)
            .at(0) == "33");
    CHECK_CONTAINS(space.succeed({"verify", dated_table, "s.json", "--option", objective}).out, "33");
    space.write("s.json", replace_all(space.read("s.json"), "\"cost\": 33", "\"cost\": 32"));
    CHECK(space.shoplab({"verify", dated_table, "s.json", "--option", objective}).status == 1);
}

TEST_CASE("bad job data is refused with its place, and decimal weights stay exact") {
    const Workspace space;
    const auto solved = [&](const std::string& table, const std::string& objective) {
        space.write("t.csv", table);
        const Ended ended =
            space.shoplab({"solve", "t.csv", "--option", "objective=" + objective, "--algorithm", "neh"});
        return std::to_string(ended.status) + ended.err + ended.out;
    };
    CHECK_CONTAINS(solved("job,saw,mill\na,1,2\nb,3,5\n", "tardiness"), "needs due dates");
    CHECK_CONTAINS(solved("job,saw,mill,weight\na,1,2,1\nb,3,5,-2\n", "weighted-flow-time"), "2shoplab: t.csv:3");
    CHECK_CONTAINS(solved("job,saw,mill,release\na,1,2,-1\nb,3,5,2\n", "flow-time"), "2shoplab: t.csv:2");
    CHECK_CONTAINS(solved("job,saw,mill,weight\na,900000000000,2,900000000\nb,3,5,1\n", "weighted-flow-time"),
                   "overflow");
    CHECK_CONTAINS(solved("job,saw,mill,weight\na,1,2,0.1\nb,3,5,0.2\n", "weighted-flow-time"), " 2.1");
    space.write("mills.yaml", "problem: group-machines\nmachines: 1\njobs: [{first: 1, wait: 2, second: 1, due: 4}]");
    CHECK_CONTAINS(space.shoplab({"solve", "mills.yaml"}).err, "no 'due'");
    CHECK_CONTAINS(space.shoplab({"solve", "ta001", "--option", "objective=flow-time", "--algorithm", "beam"}).err,
                   "makespan");
    CHECK_CONTAINS(space.shoplab({"solve", "ta001", "--option", "lines=2", "--option", "loop=true"}).err, "loop");
}

TEST_CASE("scenarios may differ in their objective, and a best-known value applies only to its own") {
    const Workspace space;
    space.write("s.yaml", R"(
instances: [{taillard: 1-2}]
options: {objective: flow-time}
scenarios: {flow: {}, span: {objective: makespan}, both: {lines: 2}, lines: {objective: makespan, lines: 2}}
algorithms: [neh, lr]
)");
    space.succeed({"run", "s.yaml", "--out", "o"}, {"env", "PATH="});
    const Csv runs = space.csv("o/runs.csv");
    CHECK(join(column(runs, "best_known")).starts_with("14033, 14033, 1278, 1278, , , 746, 746, 15151"));
    CHECK(join(column(runs, "objective")).starts_with("flow-time, flow-time, makespan"));
    CHECK(exists(space / "o/tables/summary-flow-time.csv"));
    CHECK(exists(space / "o/tables/summary-makespan.csv"));
    space.succeed({"compare", "o", "o"});
}

}  // namespace
}  // namespace shoplab::testing
