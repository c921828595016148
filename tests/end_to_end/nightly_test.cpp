#include <csignal>

#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "plan/suite.hpp"
#include "problems/catalog.hpp"

namespace shoplab::testing {
namespace {

/// Runs so short that their throughput is not tested.
const std::string quick_spec =
    "instances: [{taillard: 11-14}]\nalgorithms: [neh, {name: br-neh, label: \"<b> & |x|\"}]\nreplications: 3\n"
    "budget: {iterations: 2}\n";

std::vector<std::string> nightly_arguments(const std::vector<std::string>& more = {}) {
    std::vector<std::string> words{"--program",        SHOPLAB_PROGRAM, "--spec",
                                   "it's a list.yaml", "--out",         "the \"nights\""};
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

Ended nightly(const Workspace& space, const std::vector<std::string>& more = {}) {
    std::vector<std::string> words = nightly_arguments(more);
    words.insert(words.begin(), source_path("scripts/nightly.sh"));
    return space.run(words);
}

TEST_CASE("compare passes equal campaigns, flags worse makespans and lost runs, and keeps labels as text") {
    if (!has_program("sqlite3")) return;
    const Workspace space;
    space.write("s.yaml", quick_spec);
    for (const char* out : {"base", "new"}) space.succeed({"run", "s.yaml", "--out", out, "--no-report"});
    const auto alter = [&](const char* statement) {
        REQUIRE(space.run({"sqlite3", "new/runs.sqlite", statement}).status == 0);
    };
    alter("UPDATE builds SET host = 'far'");
    const std::string same = space.succeed({"compare", "base", "new"}).out;
    CHECK_CONTAINS(same, "The host differs: far, was");
    CHECK_CONTAINS(same, "No regression.");

    alter("UPDATE runs SET cost = cost * 101 / 100, makespan = makespan * 101 / 100");
    CHECK(space.shoplab({"compare", "base", "new"}).status == 1);
    CHECK_CONTAINS(space.read("new/comparison.md"), "&lt;b&gt; &amp; \\|x\\|: makespan +0.9");
    CHECK_CONTAINS(space.read("new/comparison.xml"), "name=\"&lt;b&gt; &amp; |x|: makespan\"><failure");
    CHECK_CONTAINS(space.succeed({"compare", "new", "base", "--out", "elsewhere"}).out, "better");
    space.succeed({"compare", "base", "new", "--min-makespan", "2"});

    alter("DELETE FROM runs WHERE id = 1; UPDATE runs SET status = 'invalid' WHERE id = 2");
    const Ended lost = space.shoplab({"compare", "base", "new", "--min-makespan", "2"});
    CHECK(lost.status == 1);
    for (const char* part : {"1 run missing", "1 run failed"}) CHECK_CONTAINS(lost.out, part);
    CHECK(space.shoplab({"compare", "base", "nowhere"}).status == 2);
}

TEST_CASE("the nightly benchmark covers every problem") {
    std::vector<std::string> problems;
    for (const PlacedCampaign& placed : read_campaigns(catalog(), source_path("configs/nightly.yaml"), 1, {}))
        problems.push_back(placed.campaign.plan.problem);
    for (const Problem& problem : catalog())
        CHECK_MESSAGE(std::ranges::count(problems, problem.name) > 0, problem.name);
}

TEST_CASE("nightly.sh pins its first night, compares the next ones, and says by its status what happened") {
    const Workspace space;
    space.write("it's a list.yaml", "specs: [a.yaml, b.yaml]\n");
    CHECK(nightly(space).status == 2);
    const std::string tiny = "instances: [{taillard: 11-14}]\nalgorithms: [neh]\n";
    space.write("a.yaml", tiny);
    space.write("b.yaml", tiny);
    CHECK_CONTAINS(nightly(space).out, "The baseline is now");
    const std::string first = read_symlink(space / "the \"nights\"/baseline");

    space.write("it's a list.yaml", "specs: [a.yaml]\n");
    const Ended shrunk = nightly(space, {"--pin"});
    CHECK(shrunk.status == 1);
    CHECK_CONTAINS(shrunk.out, "b, neh: 4 runs missing");
    CHECK(nightly(space).status == 0);
    CHECK(read_symlink(space / "the \"nights\"/baseline") != first);
    CHECK(column(space.csv("the \"nights\"/trend/tables/verdicts.csv"), "Folder").at(2) == first);

    space.write("a.yaml", "instances: [{taillard: 51}]\nalgorithms: [ig]\nbudget: {cpu_seconds: 1000}\n");
    ChildProcess endless{{source_path("scripts/nightly.sh"), nightly_arguments({"--threads", "1"}), space / ""}};
    wait_until([&] { return subfolders_with(space / "the \"nights\"", {"a/runs.sqlite"}).size() == 5; });
    CHECK(nightly(space).status == 4);
    endless.send_signal(SIGTERM);
    CHECK(endless.wait_for(60) == 128 + SIGTERM);
}

}  // namespace
}  // namespace shoplab::testing
