#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("the tutorial's commands run as printed on an installed shoplab, and give the output that it shows") {
    if (!has_program("cmake")) return;
    const Workspace space;
    REQUIRE(space.run({"cmake", "--install", SHOPLAB_BUILD, "--prefix", space / "my prefix"}).status == 0);

    std::string script = "set -e\nPATH=\"$PWD/my prefix/bin:$PATH\"\nmkdir empty\ncd empty\n";
    std::vector<std::string> shown;
    std::string fence;
    for (const std::string& line : split(read_text(source_path("docs/tutorial.md")), '\n')) {
        if (line.starts_with("```")) {
            fence = line.substr(3);
        } else if (fence == "sh") {
            script += line + "\n";
        } else if (fence == "text") {
            for (const std::string& part : split(replace_all(line, "…", "\n"), '\n'))
                shown.push_back(join(words_of(part), " "));
        }
    }
    space.write("tutorial.sh", script);
    const Ended ended = space.run({"bash", "tutorial.sh"});
    REQUIRE_MESSAGE(ended.status == 0, ended.err);
    const std::string printed = join(words_of(ended.out), " ");
    CHECK(shown.size() > 30);
    for (const std::string& part : shown) CHECK_MESSAGE(printed.find(part) != std::string::npos, part);
    for (const char* file : {"plan.svg", "plan.csv", "results/calibration/report.html", "results/orders/report.html",
                             "results/juan-2020/tables/published.tex", "nights/trend/report.html"})
        CHECK(exists(space / "empty" / file));
}

}  // namespace
}  // namespace shoplab::testing
