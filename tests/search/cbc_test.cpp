#include "search/cbc.hpp"

#include <cstdlib>

#include "base/random.hpp"
#include "io/file.hpp"
#include "io/process.hpp"
#include "support/support.hpp"

namespace shoplab {
namespace {

using Domain = LinearModel::Domain;
using Sense = LinearModel::Sense;

/// The optimum is -9.5, at take = 1, count = 2 and rest = -0.5.
LinearModel small_model() {
    LinearModel model;
    model.comment = "A test.";
    const int take = model.add_variable("take", Domain::binary);
    const int count = model.add_variable("count", Domain::integer, 0, 9);
    const int rest = model.add_variable("rest", Domain::real, -LinearModel::infinity);
    model.minimize({{-5, take}, {-2, count}, {1, rest}});
    model.add_constraint("room", {{3, take}, {2, count}}, Sense::at_most, 8);
    model.add_constraint("link", {{1, rest}, {0.5, take}}, Sense::equal, 0);
    model.add_constraint("void", {}, Sense::at_most, 1);
    return model;
}

/// A market split problem: solutions are easy to find, and a proof is out of reach.
LinearModel hard_model() {
    LinearModel model;
    Random random{1};
    for (int item = 0; item < 50; ++item) model.add_variable("x" + std::to_string(item), Domain::binary);
    LinearModel::Terms shortfalls;
    for (int row = 0; row < 6; ++row) {
        shortfalls.push_back({1, model.add_variable("short" + std::to_string(row), Domain::real)});
        LinearModel::Terms terms{shortfalls.back()};
        for (int item = 0; item < 50; ++item) terms.push_back({1.0 + random.below(99), item});
        model.add_constraint("row" + std::to_string(row), terms, Sense::equal, 1250);
    }
    model.minimize(shortfalls);
    return model;
}

/// While it lives, PATH is one folder.
class OnlyPath {
public:
    explicit OnlyPath(const std::filesystem::path& folder) { setenv("PATH", folder.c_str(), 1); }
    ~OnlyPath() { setenv("PATH", before_.c_str(), 1); }

private:
    std::string before_ = std::getenv("PATH");
};

TEST_CASE("a linear model is written in the LP format, or not at all") {
    const TemporaryFolder folder;
    const auto file = folder.path() / "small.lp";
    CHECK_FALSE(small_model().write_lp(file, [] { return true; }));
    CHECK(std::filesystem::is_empty(folder.path()));
    CHECK(small_model().write_lp(file, [] { return false; }));
    CHECK(read_text(file) ==
          "\\ A test.\nMinimize\n objective: - 5 take - 2 count + rest\n"
          "Subject To\n room: + 3 take + 2 count <= 8\n link: + rest + 0.5 take = 0\n"
          "Bounds\n 0 <= count <= 9\n -inf <= rest <= +inf\nGenerals\n count\nBinaries\n take\nEnd\n");
    CHECK_THROWS(small_model().add_constraint("never", {}, Sense::at_least, 1));
}

TEST_CASE("cbc gives its solution, its bound and its verdict") {
    if (!find_program("cbc")) return testing::skip("cbc is not installed");
    Run run{{.budget = {.iterations = 20}}, Cost{}};
    LinearModel model = small_model();
    const CbcResult solved = solve_with_cbc(model, run);
    CHECK(solved.optimal);
    CHECK(solved.bound == -9.5);
    CHECK(solved.values == std::vector{1.0, 2.0, -0.5});

    model.add_constraint("more", {{1, 1}}, Sense::at_least, 5);
    const CbcResult refuted = solve_with_cbc(model, run);
    CHECK(refuted.infeasible);
    CHECK(refuted.values.empty());

    const CbcResult stopped = solve_with_cbc(hard_model(), run);
    CHECK_FALSE(stopped.optimal);
    CHECK(stopped.nodes >= 20);
    CHECK(stopped.bound == doctest::Approx(0));
    CHECK(stopped.values.size() == 56);
}

TEST_CASE("cbc's CPU time ends a run that has no other limit") {
    if (!find_program("cbc")) return testing::skip("cbc is not installed");
    Run run{{.budget = {.cpu_seconds = 0.1}}, Cost{}};
    const CbcResult result = solve_with_cbc(hard_model(), run);
    CHECK_FALSE(result.optimal);
    CHECK_FALSE(result.infeasible);
}

TEST_CASE("a wrapper around cbc is charged and stopped, and what its log proves is kept") {
    const TemporaryFolder folder;
    const OnlyPath path{folder.path()};
    write_file(folder.path() / "cbc", "#!/bin/sh\necho \"$*\" >'" + (folder.path() / "call").string() +
                                          "'\necho 'Continuous objective value is -12 - 0.00 seconds'\n"
                                          "(while :; do :; done)\necho never\n");
    permissions(folder.path() / "cbc", std::filesystem::perms::owner_all);
    Run run{{.budget = {.cpu_seconds = 0.1}}, Cost{}};
    const CbcResult result = solve_with_cbc(small_model(), run);
    CHECK(result.bound == doctest::Approx(-12).epsilon(1e-4));
    CHECK(run.cpu_seconds() >= 0.1);
    CHECK_CONTAINS(read_text(folder.path() / "call"), "-timeMode cpu -seconds 0.0");
}

TEST_CASE("a cbc that is missing or fails is named") {
    const TemporaryFolder folder;
    const OnlyPath path{folder.path()};
    CHECK_CONTAINS(testing::input_error(require_cbc), "coinor-cbc");

    write_file(folder.path() / "cbc", "#!/bin/sh\necho out of memory\nexit 3\n");
    permissions(folder.path() / "cbc", std::filesystem::perms::owner_all);
    Run run{{}, Cost{}};
    CHECK_THROWS_WITH(solve_with_cbc(small_model(), run), "cbc failed with status 3: out of memory");
}

}  // namespace
}  // namespace shoplab
