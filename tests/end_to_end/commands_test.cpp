#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "io/document.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("every command has help with an example") {
    const Workspace space;
    for (const std::string command :
         {"run", "status", "report", "analyze", "solve", "evaluate", "verify", "generate", "list"}) {
        CHECK_CONTAINS(space.succeed({"--help"}).out, "  " + command + " ");
        CHECK_CONTAINS(space.succeed({command, "--help"}).out, "Example:\n  shoplab ");
    }
}

TEST_CASE("generate, solve, evaluate and verify agree") {
    const Workspace space;
    space.succeed(
        {"generate", "flowshop", "--set", "jobs=8", "--set", "machines=4", "--seed", "3", "--output", "a b.yaml"});
    const Node solved =
        space.succeed({"solve", "a b.yaml", "--iterations", "50", "--json", "--output", "s.json", "--gantt", "s.svg"})
            .json();
    CHECK(solved.at("instance").as_text() == "a b");
    CHECK(solved.at("operations").items().size() == 32);
    CHECK(space.succeed({"verify", "a b.yaml", "s.json"}).out ==
          "valid: makespan " + solved.at("makespan").as_text() + "\n");
    CHECK_CONTAINS(space.read("s.svg"), "<title>J8, step 4 on M4");

    std::vector<std::string> order;
    for (const Node& operation : solved.at("operations").items()) {
        if (operation.at("step").as_integer() == 1) order.push_back(operation.at("job").as_text());
    }
    const Node evaluated =
        space.succeed({"evaluate", "a b.yaml", "--order", join(order, ","), "--json", "--output", "s.csv"}).json();
    CHECK(to_json(evaluated.at("operations")) == to_json(solved.at("operations")));
    CHECK(join(space.csv("s.csv").header) == "job, step, machine, unit, start, end");

    const Ended other = space.shoplab({"verify", "a b.yaml", "s.json", "--option", "loop=true"});
    CHECK(other.status == 1);
    CHECK_CONTAINS(other.out, "J1 step 5 is missing");
}

TEST_CASE("solve without a budget stops at the lower bound") {
    const Node solved =
        Workspace{}.succeed({"solve", "ta004", "--option", "servers=2", "--option", "loop=true", "--json"}).json();
    CHECK(solved.at("makespan").as_integer() == 2188);
    CHECK(solved.at("optimal").as_flag());
}

TEST_CASE("bad usage exits with 2 and names the cause") {
    const Workspace space;
    const auto error = [&](const std::string& words) {
        const Ended ended = space.shoplab(words_of(words));
        CHECK(ended.status == 2);
        CHECK(ended.out.empty());
        return ended.err;
    };
    CHECK_CONTAINS(error("slove ta001"), "did you mean 'solve'?");
    CHECK_CONTAINS(error("solve"), "needs INSTANCE");
    CHECK_CONTAINS(error("solve ta121"), "ta001 to ta120");
    CHECK_CONTAINS(error("solve none.txt"), "none.txt");
    CHECK_CONTAINS(error("solve ta001 --iteration 5"), "did you mean '--iterations'?");
    CHECK_CONTAINS(error("solve ta001 --threads 0"), "--threads");
    CHECK_CONTAINS(error("solve ta001 --seconds=-1"), "above 0");
    CHECK_CONTAINS(error("solve ta001 --algorithm br-neh --set betta=1"), "--set: br-neh has no parameter 'betta'");
    CHECK_CONTAINS(error("solve ta001 --output s.xml"), ".json or .csv");
    CHECK_CONTAINS(error("evaluate ta001 --order J1,J2"), "lacks J3");
    CHECK_CONTAINS(error("evaluate ta001 --order J1,J1"), "listed twice");
    CHECK_CONTAINS(error("list flowshp"), "did you mean 'flowshop'?");
    CHECK_CONTAINS(error("status ."), "no store");
}

TEST_CASE("analyze reads any table") {
    const Workspace space;
    space.write("t.csv", "A;B;y\na;c;1,0\na;c;3\na;d;2\na;d;4\nb;c;5\nb;c;7\nb;d;10\nb;d;12\nb;d;\n");
    const Ended ended =
        space.succeed({"analyze", "t.csv", "--response", "y", "--factors", "A,B", "--interactions", "--json"});
    CHECK_CONTAINS(ended.err, "1 row");
    const Node rows = ended.json().at("anova");
    REQUIRE(rows.items().size() == 4);
    CHECK(rows.items()[2].at("source").as_text() == "A:B");
    CHECK(rows.items()[2].at("f").as_real() ==
          doctest::Approx(4));  // Each cell is 1 off the additive fit, and each value 1 off its cell.
    CHECK(rows.items()[3].at("source").as_text() == "Residual");
    CHECK_CONTAINS(space.shoplab({"analyze", "t.csv", "--response", "A", "--factors", "B"}).err, "t.csv:2");
}

TEST_CASE("docs/parameters.md is what list --markdown prints") {
    CHECK(Workspace{}.succeed({"list", "--markdown"}).out == read_text(source_path("docs/parameters.md")));
}

TEST_CASE("every shipped spec is valid") {
    if (!has_program("cbc")) return;
    const Workspace space;
    for (const auto& file : std::filesystem::recursive_directory_iterator{source_path("configs")}) {
        if (file.path().string().find("configs/benchmarks/") != std::string::npos && !shared_data("benchmarks"))
            continue;
        // The instances of the comparisons with irace are made by their script.
        if (file.path().extension() != ".yaml" || file.path().parent_path().parent_path().filename() == "irace")
            continue;
        // Only a race takes ranges.
        std::vector<std::string> command =
            words_of(file.path().stem().string().ends_with("race") ? "tune --runs 2000 --dry-run" : "run --dry-run");
        command.push_back(file.path().string());
        CHECK_CONTAINS(space.succeed(command).out, "CPU hours");
    }
}

}  // namespace
}  // namespace shoplab::testing
