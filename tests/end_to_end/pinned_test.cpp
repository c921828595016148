// These guard against change, and prove nothing right. docs/development.md says when a pin may move.
#include <map>

#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "problems/catalog.hpp"

namespace shoplab::testing {
namespace {

std::filesystem::path pinned(const std::string& relative) { return source_path("tests/fixtures/pinned/" + relative); }

TEST_CASE("every algorithm keeps its key and its seeded result") {
    if (!has_program("sqlite3") || !has_program("cbc")) return;
    std::map<std::string, std::string> pins_of_problem;
    for (const auto& file : std::filesystem::directory_iterator{pinned("results")}) {
        std::filesystem::path path = file.path();
        if (path.extension() != ".yaml") continue;
        INFO(path.string());
        const Workspace space;
        space.succeed({"run", path, "--out", "o", "--no-report"});
        copy(pinned("results/pins.sql"), space / "pins.sql");
        const std::vector<std::string> found =
            split(space.run({"sqlite3", "o/runs.sqlite", ".read pins.sql"}).out, '\n');
        std::string& pins = pins_of_problem[yaml(read_text(path)).at("problem").as_text()];
        const std::string expected = read_text(path.replace_extension(".txt"));
        pins += "\n" + expected;
        const std::vector<std::string> lines = split(expected, '\n');
        REQUIRE(found.size() == lines.size());
        for (std::size_t line = 0; line < lines.size(); ++line) CHECK(found[line] == lines[line]);
    }
    for (const Problem& problem : catalog()) {
        for (const Algorithm& algorithm : problem.algorithms)
            CHECK_CONTAINS(pins_of_problem[problem.name], "\n" + algorithm.name + "|");
    }
}

TEST_CASE("the stores of the quickstart and of a race keep their output files") {
    for (const char* name : {"quickstart", "race"}) {
        const Workspace space;
        copy(pinned(name), space / "");
        // Without gnuplot, whose pictures change with its version. Their scripts and data are pinned.
        space.succeed({"report", "."}, {"env", "PATH="});
        const Ended check = space.run({"sha256sum", "--check", "--quiet", "outputs.sha256"});
        CHECK_MESSAGE(check.status == 0, check.out);
    }
}

TEST_CASE("a sampled race keeps its decisions") {
    const Workspace space;
    copy(pinned("race"), space / "then");
    space.succeed({"report", "then"}, {"env", "PATH="});
    space.succeed({"tune", "then/spec.yaml", "--out", "now"}, {"env", "PATH="});
    for (const std::string file : {"tables/dropped.csv", "recommended.yaml"})
        CHECK(space.read("now/" + file) == space.read("then/" + file));
    CHECK(solutions_in(space / "now") == solutions_in(space / "then"));
}

}  // namespace
}  // namespace shoplab::testing
