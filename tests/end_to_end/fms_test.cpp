#include <algorithm>

#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "io/document.hpp"

namespace shoplab::testing {
namespace {

const std::string booklets = source_path("instances/examples/booklets.yaml");

/// Runs a shell script in which "$@" is shoplab with `arguments`.
Ended in_script(const Workspace& work, const std::string& script, const std::vector<std::string>& arguments) {
    return work.shoplab(arguments, {"sh", "-c", script, "sh"});
}

std::vector<Node> json_lines(const std::string& text) {
    std::vector<Node> lines;
    for (const std::string& line : split(trim(text), '\n')) lines.push_back(parse_json(line, Place::in("output")));
    return lines;
}

TEST_CASE("a generated print request is solved, drawn and verified") {
    const Workspace work;
    work.succeed({"generate", "fms", "--set", "category=BA", "--output", "request.yaml"});
    for (const char* algorithm : {"auto", "md-bhcs", "hcs"}) {
        work.succeed({"solve", "request.yaml", "--algorithm", algorithm, "--iterations", "3", "--output", "plan.json",
                      "--gantt", "plan.svg"});
        work.succeed({"verify", "request.yaml", "plan.json"});
    }
    CHECK_CONTAINS(work.read("plan.json"), "worst_decision_us");
    CHECK_CONTAINS(work.read("plan.svg"), "J50, step 3 on print");
}

TEST_CASE("an impossible print request exits with 3 and names the conflict") {
    const Workspace work;
    work.write("late.yaml", replace_all(read_text(booklets), "15.638119", "13.7"));
    for (const char* command : {"solve", "stream"}) {
        const Ended ended = in_script(work, R"("$@" </dev/null)", {command, "late.yaml"});
        CHECK(ended.status == 3);
        CHECK_CONTAINS(ended.err, "J1 step 3 must start at most 13.7 after J1 step 2 (deadline)");
        CHECK_CONTAINS(ended.err, "travel 11.474396");
    }
}

TEST_CASE("an error line is JSON even if the parser stopped inside a character") {
    const Workspace space;
    space.write("input", "nä\n");
    const Ended ended =
        space.shoplab({"stream", source_path("instances/examples/booklets.yaml")}, {"sh", "-c", R"("$0" "$@" <input)"});
    CHECK(ended.json().at("line").as_integer() == 1);
    CHECK_CONTAINS(ended.out, "n?");
}

TEST_CASE("a stream goes on after bad lines, and its output verifies") {
    const Workspace work;
    const std::string booklet = "\"cover\"\r\n{\"type\": \"body\", \"count\": 5}\n";
    work.write("sheets", "\xEF\xBB\xBF" + booklet + "\"bdoy\"\n\n{\"type\"\n\xFF\n\xC3\xA9\n" +
                             std::string(100'000, '[') + "\n" + booklet + "{\"type\": \"body\", \"count\": 0}\n" +
                             std::string{trim(booklet)});
    for (const char* algorithm : {"auto", "md-bhcs", "bhcs"}) {
        const Ended ended = in_script(work, R"("$@" <sheets)", {"stream", booklets, "--algorithm", algorithm});
        REQUIRE(ended.status == 0);
        CHECK_CONTAINS(ended.err, "18 sheets, 6 bad lines");
        CHECK_CONTAINS(ended.out, "did you mean 'body'?");
        std::vector<std::int64_t> bad_lines;
        Node operations = Node::list();
        for (const Node& line : json_lines(ended.out)) {
            if (line.find("error") != nullptr) {
                bad_lines.push_back(line.at("line").as_integer());
            } else {
                for (const Node& operation : line.at("operations").items()) operations.push(operation);
            }
        }
        CHECK(bad_lines == std::vector<std::int64_t>{3, 5, 6, 7, 8, 11});
        work.write("plan.json", to_json(Node::map({{"operations", operations}})));
        work.succeed({"verify", booklets, "plan.json"});
    }
}

TEST_CASE("a stream writes sheets while its input is still open") {
    const Workspace work;
    // The input ends only when 11 sheets are out, or after a minute.
    const Ended ended = in_script(work, R"(: >out; {
        echo '{"type": "body", "count": 30}'
        for try in $(seq 1200); do [ $(wc -l <out) -ge 11 ] && break; sleep 0.05; done
        cp out early; } | "$@" >out)",
                                  {"stream", booklets, "--set", "lookahead=20"});
    REQUIRE(ended.status == 0);
    CHECK(std::ranges::count(work.read("early"), '\n') >= 11);
    CHECK(work.read("out").starts_with(work.read("early")));
    CHECK(json_lines(work.read("out")).size() == 30);
}

TEST_CASE("a flush writes all sheets while the input is still open, and the stream goes on") {
    const Workspace work;
    const Ended ended = in_script(work, R"(: >out; {
        printf '"cover"\n"body"\n{"flush": true}\n'
        for try in $(seq 1200); do [ $(wc -l <out) -ge 2 ] && break; sleep 0.05; done
        cp out early; printf '{"flush": true, "count": 2}\n"body"\n'; } | "$@" >out)",
                                  {"stream", booklets, "--set", "decision_seconds=0.5"});
    REQUIRE(ended.status == 0);
    CHECK(json_lines(work.read("early")).size() == 2);
    CHECK_CONTAINS(work.read("out"), "a flush needs a line of its own");
    CHECK_CONTAINS(ended.err, "3 sheets, 1 bad line");
    CHECK_CONTAINS(ended.err, "of 3 decisions took longer than the limit");
}

TEST_CASE("a request with simplex sheets and three passes is solved, streamed and verified, or refused by name") {
    const Workspace work;
    work.succeed({"generate", "fms", "--set", "category=H", "--set", "jobs=30", "--set", "passes=3", "--set",
                  "simplex=0.5", "--output", "request.yaml"});
    work.succeed({"solve", "request.yaml", "--iterations", "2", "--output", "plan.json", "--gantt", "plan.svg"});
    work.succeed({"verify", "request.yaml", "plan.json"});
    const std::string simplex = read_document(work / "request.yaml").at("types").items().back().at("name").as_text();
    const Ended streamed = in_script(work, "echo '\"" + simplex + R"("' | "$@")", {"stream", "request.yaml"});
    CHECK(streamed.json().at("operations").items().at(1).at("step").as_integer() == 4);
    for (const char* command : {"solve", "stream"}) {
        const Ended ended = in_script(work, R"("$@" </dev/null)", {command, "request.yaml", "--algorithm", "md-bhcs"});
        CHECK(ended.status == 2);
        CHECK_CONTAINS(ended.err, "md-bhcs");
        CHECK_CONTAINS(ended.err, "this route has 3 on 'print'");
    }
}

TEST_CASE("a long stream fits into a few megabytes") {
    const Workspace work;
    const Ended ended =
        in_script(work, R"(ulimit -d 8000; echo '{"type": "body", "count": 150000}' | "$@" | tail -n 1)",
                  {"stream", booklets, "--algorithm", "md-bhcs", "--set", "k=3"});
    CHECK_CONTAINS(ended.out, R"("job": "J150000")");
}

TEST_CASE("a stream refuses what it cannot use") {
    const Workspace work;
    const auto refusal = [&](const std::string& flag, const std::string& value) {
        const Ended ended = in_script(work, R"("$@" </dev/null)", {"stream", booklets, flag, value});
        CHECK(ended.status == 2);
        return ended.err;
    };
    CHECK_CONTAINS(refusal("--algorithm", "mip"), "choose from auto, beam, md-bhcs, bhcs");
    CHECK_CONTAINS(refusal("--set", "lookahed=5"), "did you mean 'lookahead'?");
}

}  // namespace
}  // namespace shoplab::testing
