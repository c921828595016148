#include <csignal>

#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

void write_script(const Workspace& space, const std::string& name, const std::string& body) {
    space.write(name, "#!/bin/sh\n" + body + "\n");
    permissions(space / name, std::filesystem::perms::owner_all);
}

/// One run of the script `body` on ta001, whose optimum is 1278.
Ended run_script(const Workspace& space, const std::string& body, const std::string& keys = "") {
    write_script(space, "p.sh", body);
    space.write("s.yaml", "instances: [{taillard: 1}]\nalgorithms: [{name: external, command: [./p.sh, '{instance}']" +
                              keys + "}]");
    return space.shoplab({"run", "s.yaml", "--out", "o", "--no-report"});
}

std::string only_cell(const Workspace& space, const std::string& name) {
    return join(column(space.csv("o/runs.csv"), name));
}

bool is_alive(const std::string& id) { return std::filesystem::exists("/proc/" + std::string{trim(id)} + "/cwd"); }

TEST_CASE("each way in which an external program fails is a failed run with its cause") {
    struct Way {
        const char* script;
        const char* status;
        const char* cause;
        const char* keys = "";
    };
    for (const Way& way : std::initializer_list<Way>{
             {"echo 1300; echo 'no licence' >&2; exit 4", "crashed", "status 4; it last printed: no licence"},
             {"kill -SEGV $$", "crashed", "signal 11"},
             {"printf '\\377\\376\\1' >&2; exit 1", "crashed", "it last printed: ??"},
             {"sleep 1000", "timeout", "had not ended", ", timeout: 0.2"},
             {"trap '' TERM; while :; do :; done", "timeout", "had not ended", ", timeout: 0.2"},
             {"yes", "bad_output", "more than 64 MiB"},
             {"yes >&2", "bad_output", "more than 64 MiB"},
             {"true", "bad_output", "printed nothing"},
             {"echo best is 1300", "bad_output", "'best is 1300'"},
             {"echo nan", "bad_output", "'nan'"},
             {"echo 1e300", "bad_output", "too large"},
             {"printf '1\\0002'", "bad_output", "its output"},
             {"echo '{\"operations\": [}'", "bad_output", "its output:1"},
             {"echo '{\"order\": [1, 2]}'", "bad_output", "lacks J3"},
             {"echo '{\"operations\": []}'", "invalid", "J1"},
             {"echo \"{\\\"makespan\\\": 1278, \\\"order\\\": [$(seq -s, 20)]}\"", "invalid", "given as 1278"},
             {"echo \"{\\\"cost\\\": 1278, \\\"order\\\": [$(seq -s, 20)]}\"", "invalid", "given as 1278"},
             {"echo \"{\\\"order\\\": [$(seq -s, 20)]}\"; echo 1278", "invalid", "given as 1278"},
             {"echo Inf 3", "no_schedule", "infinite cost"},
             {"echo log; echo 1500; echo 2000.5", "bad_output", "either may be the cost"},
             {"echo 12", "invalid", "below the lower bound"}}) {
        CAPTURE(std::string{way.script});
        const Workspace space;
        const Ended ended = run_script(space, way.script, way.keys);
        CHECK(ended.status == 1);
        CHECK(only_cell(space, "status") == way.status);
        CHECK_CONTAINS(ended.err, way.cause);
    }
}

TEST_CASE("a cost and a time may stand on two lines, and a cost of the program's own has no bound") {
    const Workspace space;
    REQUIRE(run_script(space, "echo 1500; echo 2000.5").status == 0);
    CHECK(only_cell(space, "cost") == "1500");
    CHECK(only_cell(space, "reported_seconds") == "2000.5");
    REQUIRE(run_script(space, "echo 1500; echo 1400; echo 1300").status == 0);
    CHECK(only_cell(space, "cost") == "1300");
    REQUIRE(run_script(space, "echo -0.25", ", cost: any").status == 0);
    CHECK(only_cell(space, "cost") == "-0.25");
    CHECK(only_cell(space, "best_known") == "");
    space.succeed({"report", "o"});
    CHECK_CONTAINS(run_script(space, "echo 1", ", cost: any}, {name: neh").err, "cannot be compared with that of neh");
}

TEST_CASE("a program gets one format in a campaign, and the options that change the problem") {
    const Workspace space;
    space.write("a.txt", "3 2\n0 5 1 1\n0 1 1 5\n0 3 1 3\n");
    space.write("b.csv", "job,saw,mill\nlid,4,2\nbox,1,7\n");
    write_script(space, "p.sh", "cat \"$1\" >>seen; cp \"$1\" last.json; echo 99");
    const std::string algorithms = "\nalgorithms: [{name: external, command: [./p.sh, '{instance}']}]";
    space.write("s.yaml", "instances: [{files: [a.txt, b.csv]}]" + algorithms);
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--threads", "1", "--no-report"}).err, "get them all as JSON");
    CHECK(space.read("seen").starts_with("{"));
    CHECK(space.read("seen").find("job,saw") == std::string::npos);

    space.write("t.yaml",
                "problem: blocking-flowshop\ninstances: [{files: a.txt}]\nscenarios: {late: {transfer: after-setup}}" +
                    algorithms);
    space.succeed({"run", "t.yaml", "--no-report"});
    CHECK_CONTAINS(space.read("last.json"), "\"transfer\": \"after-setup\"");
    CHECK_CONTAINS(space.shoplab({"solve", "last.json"}).err, "--option transfer=after-setup");
    space.succeed({"solve", "last.json", "--option", "transfer=after-setup", "--iterations", "1"});
}

TEST_CASE("a race takes irace's parameter files, and recommends a spec that runs") {
    const Workspace space;
    space.write("parameters.txt", R"(
mode      "--"          c     (tree, "flat -v")  # two words
max.depth "--depth="    i,log (1, 64) | mode == "tree"
seed      ""            c     ("", "--lucky")
)");
    space.write("forbidden.txt", "max.depth < 4\n");
    write_script(space, "runner", R"sh(shift 4; IFS='|'; echo "$*" >>calls
case $1 in --tree) echo $((${2#*=} - 100)) ;; *) echo 5 ;; esac; echo 0.1)sh");
    space.write("s.yaml",
                "instances: [{taillard: 1-6}]\ntune: {runs: 150}\nalgorithms: [{name: external, target_runner: "
                "./runner, parameters_file: parameters.txt, forbidden_file: forbidden.txt, cost: any}]");
    CHECK_CONTAINS(space.shoplab({"run", "s.yaml"}).err, "only shoplab tune");
    space.succeed({"tune", "s.yaml", "--out", "o", "--threads", "1"}, {"env", "PATH="});
    const std::string calls = "\n" + space.read("calls");
    for (const char* call : {"\n--flat|-v\n", "|--lucky\n", "\n--tree|--depth="}) CHECK_CONTAINS(calls, call);
    for (const char* call : {"=3\n", "=3|", "||", "|\n"}) CHECK(calls.find(call) == std::string::npos);
    CHECK_CONTAINS(space.read("o/recommended.yaml"), "\"max.depth\": 4");
    space.succeed({"run", "o/recommended.yaml", "--no-report"});
}

TEST_CASE("a schedule from an external program is checked, stored and drawn") {
    const Workspace space;
    const std::string solve =
        std::string{"echo starting; '"} + SHOPLAB_PROGRAM + "' solve \"$1\" --algorithm neh --json";
    REQUIRE(run_script(space, solve).status == 0);
    CHECK(only_cell(space, "makespan") == "1286");
    CHECK(only_cell(space, "checked") == "true");
    space.succeed({"report", "o"});
    CHECK_CONTAINS(space.read("o/report.html"), "ta001: makespan 1286, by external");
    std::filesystem::create_directory(space / "elsewhere");
    std::filesystem::copy(space / "o/recommended.yaml", space / "elsewhere");
    CHECK_CONTAINS(space.succeed({"run", "elsewhere/recommended.yaml", "--out", "o", "--dry-run"}).out, "1 stored");
}

TEST_CASE("a bare cost is marked as unchecked, proves nothing, and is no reference for checked runs") {
    const Workspace space;
    space.write("shop.txt", "3 2\n0 5 1 1\n0 1 1 5\n0 3 1 3\n");
    write_script(space, "p.sh", "echo 9.5 0.25");
    space.write("s.yaml", "instances: [{files: shop.txt}]\nalgorithms: [neh, {name: external, command: [./p.sh]}]");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--out", "o"}).out, "external (unchecked)");
    CHECK(only_cell(space, "makespan") == "10, 10");
    CHECK(only_cell(space, "optimal") == "true, false");
    CHECK(only_cell(space, "checked") == "true, false");
    CHECK(only_cell(space, "cost") == "10, 9.5");
    CHECK(only_cell(space, "reported_seconds") == ", 0.25");
    for (const char* file : {"o/report.html", "o/tables/summary.tex"}) CHECK_CONTAINS(space.read(file), "(unchecked)");
    CHECK_CONTAINS(space.succeed({"status", "o"}).out, "(unchecked)");
}

TEST_CASE("a target runner gets irace's arguments, and no shell expands them") {
    const Workspace space;
    const std::string instance = "3 2\n0 5 1 1\n0 1 1 5\n0 3 1 3\n";
    space.write("my \"shop's\" $(x).txt", instance);
    write_script(space, "it's a \"runner\"", R"(for word; do echo "$word"; done >"call$1"; cp "$4" copy; echo 50)");
    space.write("s.yaml", R"(
instances: [{files: '*.txt'}]
algorithms:
  - name: external
    target_runner: ./it's a "runner"
    parameters: {mode: [a b; `c`, plain], depth: {values: 3, when: {mode: plain}}}
    switches: {depth: -d=}
)");
    space.succeed({"run", "s.yaml", "--out", "o", "--no-report"});
    std::vector<std::string> words = split(space.read("call1"), '\n');
    REQUIRE(words.size() == 9);
    CHECK(words[3].ends_with("/my \"shop's\" $(x).txt"));
    words[3] = "FILE";
    CHECK(join(words, "|") == "1|1|" + column(space.csv("o/runs.csv"), "seed")[0] + "|FILE|--mode|a|b;|`c`|");
    CHECK(space.read("call2").ends_with("\n--mode\nplain\n-d=3\n"));
    CHECK(space.read("copy") == instance);
}

TEST_CASE("placeholders are filled, and a changed program is run again") {
    const Workspace space;
    space.write("s.yaml", R"(
instances: [{taillard: 1}]
algorithms:
  - name: external
    command: [sh, p.sh, {instance}, "t={budget}/{iterations}", "{n}x{m} {{n}} {1}", [-k, "{k}"]]
    instance_format: taillard
    parameters: {use: off, k: {values: 1, when: {use: on}}}
budget: {cpu_seconds: n * 0.1, iterations: 7}
)");
    CHECK_CONTAINS(space.shoplab({"run", "s.yaml"}).err, "s.yaml:7:23: the command has no {use}");
    space.write("s.yaml",
                replace_all(replace_all(space.read("s.yaml"), "use: off", "use: [off, on]"), "]]", "], {use}]"));
    for (const std::string cost : {"1300", "1400"}) {
        space.write("p.sh", "head -c 16 \"$1\" >head; shift; echo \"$*\" >>calls; echo " + cost);
        space.succeed({"run", "s.yaml", "--out", "o", "--no-report", "--threads", "1"});
        CHECK(only_cell(space, "makespan") == join({cost, cost}));
    }
    CHECK(space.read("head") == "20 5\n54 83 15 71");
    CHECK(space.read("calls").starts_with("t=2/7 20x5 {n} {1} off\nt=2/7 20x5 {n} {1} -k 1 on\n"));
}

TEST_CASE("a spec with a wrong external item is refused before any run") {
    const Workspace space;
    space.write("plain", "");
    for (const auto& [keys, cause] : std::initializer_list<std::pair<std::string, std::string>>{
             {"command: 'true {seed}'", "no shell splits it"},
             {"command: [plain]", "did you mean './plain'"},
             {"command: [./plain]", "not executable"},
             {"command: [./gone]", "there is no file"},
             {"command: ['true', '{sead}']", "did you mean 'seed'"},
             {"command: ['true', '{seconds}']", "the budget has no 'seconds'"},
             {"command: ['true'], instance_format: pairs", "more than a matrix"},
             {"label: x", "either 'command'"}}) {
        space.write(
            "s.yaml",
            "instances: [{taillard: 1}]\nscenarios: {a: {loop: true}}\nalgorithms: [{name: external, " + keys + "}]");
        const Ended ended = space.shoplab({"run", "s.yaml"});
        CHECK(ended.status == 2);
        CHECK_CONTAINS(ended.err, cause);
    }
}

TEST_CASE("a program's descendants count in its CPU time, and none outlives its run or the campaign") {
    const std::string daemon =
        "setsid sh -c 'echo $$ >id; exec sleep 1000' & while ! test -s id; do sleep 0.01; done; ";
    {
        const Workspace space;
        REQUIRE(run_script(space, daemon + "(ulimit -t 1; while :; do :; done) 2>/dev/null; echo 1300").status == 0);
        // The limit counts clock ticks, so it is inexact. The script itself takes a few milliseconds.
        CHECK(*parse_real(only_cell(space, "cpu_seconds")) > 0.3);
        CHECK_FALSE(is_alive(space.read("id")));
    }
    for (const int signal : {SIGINT, SIGKILL}) {
        const Workspace space;
        write_script(space, "p.sh", daemon + "touch ready; sleep 1000");
        space.write("s.yaml", "instances: [{taillard: 1}]\nalgorithms: [{name: external, command: [./p.sh]}]");
        const auto child = space.start({"run", "s.yaml"});
        wait_until([&] { return exists(space / "ready"); });
        REQUIRE(is_alive(space.read("id")));
        child->send_signal(signal);
        CHECK(child->wait() == 128 + signal);
        wait_until([&] { return !is_alive(space.read("id")); });
    }
}

TEST_CASE("the example script gives Palmer's makespan, and the target runner prints only a cost and a time") {
    const Workspace space;
    space.succeed({"run", source_path("configs/external/slope.yaml"), "--out", "o", "--no-report"});
    CHECK(column(space.csv("o/runs.csv"), "makespan")[2] == "1384");

    const Ended ended =
        space.run({"env", std::string{"SHOPLAB="} + SHOPLAB_PROGRAM, source_path("scripts/target-runner"), "1", "2",
                   "77", "ta001", "1e-04", "--cpu-seconds", "9", "--algorithm", "neh"});
    CHECK(ended.status == 0);
    CHECK(ended.err.empty());
    CHECK(words_of(ended.out).size() == 2);
    CHECK(ended.out.starts_with("1286 "));
}

}  // namespace
}  // namespace shoplab::testing
