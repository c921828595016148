#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("blocking-flowshop: an order on one line ends as worked by hand") {
    // The jobs leave the last machine at 18, 29, 33, 41 and 46.
    const std::string file = source_path("instances/examples/two-lines.yaml").string();
    const Ended ended =
        Workspace{}.succeed({"evaluate", file, "--option", "lines=1", "--order", "A,B,C,D,E", "--json"});
    CHECK(ended.json().at("makespan").as_text() == "46");
}

TEST_CASE("blocking-flowshop: a generated instance is solved, verified, and drawn with set-ups and blocking") {
    const Workspace here;
    here.succeed({"generate", "blocking-flowshop", "--set", "lines=3", "--output", "lines.yaml"});
    here.succeed({"solve", "lines.yaml", "--iterations", "20", "--output", "plan.json", "--gantt", "plan.svg"});
    here.succeed({"verify", "lines.yaml", "plan.json"});
    CHECK(here.shoplab({"verify", "lines.yaml", "plan.json", "--option", "lines=2"}).status == 1);
    for (const char* part : {"line 3: M5", "Set-up for J1:", " blocks line "})
        CHECK_CONTAINS(here.read("plan.svg"), part);
}

}  // namespace
}  // namespace shoplab::testing
