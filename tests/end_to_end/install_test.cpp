#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

Ended must_run(const Workspace& space, const std::vector<std::string>& command) {
    Ended ended = space.run(command);
    REQUIRE_MESSAGE(ended.status == 0, ended.out, ended.err);
    return ended;
}

TEST_CASE("an installed shoplab runs its specs, completes words, and takes a user's algorithm") {
    if (!has_program("cmake")) return;
    const Workspace space;
    must_run(space, {"cmake", "--install", SHOPLAB_BUILD, "--prefix", space / "my prefix"});
    const std::string program = space / "my prefix/bin/shoplab";
    const std::string shared = space / "my prefix/share/shoplab";
    CHECK_CONTAINS(must_run(space, {program, "--help"}).out, shared);
    CHECK_CONTAINS(must_run(space, {program, "--version"}).out, "(commit ");
    CHECK_CONTAINS(must_run(space, {program, "run", shared + "/configs/papers/juan-2020.yaml", "--budget-scale",
                                    "0.001", "--no-report"})
                       .out,
                   "of 48 published makespans");
    CHECK(must_run(space, {shared + "/scripts/target-runner", "1", "1", "1", "ta001", "--algorithm", "neh"})
              .out.starts_with("1286 "));

    const auto completion = [&](std::vector<std::string> words) {
        words.insert(
            words.begin(),
            {"bash", "-c", R"(. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _shoplab; echo "${COMPREPLY[*]}")",
             space / "my prefix/share/bash-completion/completions/shoplab", program});
        return must_run(space, words).out;
    };
    CHECK(completion({"tu"}) == "tune\n");
    CHECK(completion({"run", "--bud"}) == "--budget-scale\n");
    CHECK(completion({"solve", "--problem", "gr"}) == "group-machines\n");
    CHECK(completion({"solve", "--problem", "group-machines", "--algorithm", "ig"}) == "iga iga-o\n");

    const std::string project = shared + "/examples/own-algorithm";
    must_run(space, {"cmake", "-S", project, "-B", "own", "-G", "Ninja",
                     "-DCMAKE_PREFIX_PATH=" + (space / "my prefix").string()});
    must_run(space, {"cmake", "--build", "own"});
    const std::string own = space / "own/my-shoplab";
    CHECK_CONTAINS(must_run(space, {own, "--version"}).out, "+own-");
    CHECK_CONTAINS(must_run(space, {own, "run", project + "/spec.yaml", "--budget-scale", "0.1", "--no-report"}).out,
                   "100 of 100 runs done");
    const Csv runs = space.csv("results/own-algorithm/runs.csv");
    CHECK(column(runs, "configuration")[1] == "random-swaps swaps=1");
    CHECK(column(runs, "iterations")[1] == "500");
    CHECK(*parse_integer(column(runs, "makespan")[1]) < 1448);  // That of the jobs in their own order.
}

TEST_CASE("the schema is current, accepts every shipped spec, and finds mistakes") {
    const Workspace space;
    CHECK(space.succeed({"list", "--schema"}).out == read_text(source_path("docs/spec.schema.json")));
    const std::string python = "/usr/bin/python3";
    if (!std::filesystem::exists(python) || space.run({python, "-c", "import jsonschema, yaml"}).status != 0)
        return skip("python3-jsonschema or python3-yaml is missing");
    const auto faulty_among = [&](std::vector<std::string> files) {
        files.insert(files.begin(), {python, "-c", R"(
import json, sys, jsonschema, yaml
schema = json.load(open(sys.argv[1]))
jsonschema.Draft7Validator.check_schema(schema)
print(*(f for f in sys.argv[2:] if not jsonschema.Draft7Validator(schema).is_valid(yaml.safe_load(open(f)))))
)",
                                     source_path("docs/spec.schema.json")});
        return must_run(space, files).out;
    };
    std::vector<std::string> files;
    for (const auto& file : std::filesystem::recursive_directory_iterator{source_path("configs")}) {
        if (file.path().extension() == ".yaml") files.push_back(file.path());
    }
    CHECK(faulty_among(files) == "\n");

    files.clear();
    for (const char* rest :
         {"algorithms: [nhe]", "algorithms: [{name: br-neh, parameters: {betta: 1}}]",
          "algorithms: [{name: br-neh, parameters: {beta: [0.5, 2]}}]", "algorithms: [neh]\nproblem: fms",
          "algorithms: [neh]\nscenarios: {a: {dispatch: fifo}}", "algorithms: [neh]\nreplication: 2"})
        space.write(files.emplace_back(std::to_string(files.size())),
                    "instances: [{taillard: 1}]\n" + std::string{rest});
    CHECK(faulty_among(files) == "0 1 2 3 4 5\n");
}

TEST_CASE("input past the limits is refused under a memory cap of 1 GB") {
    const Workspace space;
    std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
    for (char level = '1'; level <= '9'; ++level)
        bomb += std::string{"a"} + level + ": &a" + level + " [" +
                join(std::vector(10, std::string{'*', 'a', static_cast<char>(level - 1)})) + "]\n";
    std::vector<std::string> numbers;
    for (int number = 1; number <= 1000; ++number) numbers.push_back(std::to_string(number));
    const std::string levels = "[" + join(numbers) + "]";
    const std::string grid =
        "instances: [{taillard: 1}]\nbudget: {iterations: 1}\nreplications: 1000000\nalgorithms: [{name: ig, "
        "parameters: {destruction: " +
        levels;
    struct Excess {
        const char* command;
        std::string text;
        const char* cause;
    };
    for (const Excess& excess : std::initializer_list<Excess>{
             {"solve", "2000000000 20\n1 2 3\n", "the number of jobs, from 1 to"},
             {"solve", "1000000 1000000\n1 2 3\n", "this row has 3 numbers"},
             {"run", bomb, "aliases expand"},
             {"run", "a: &x [*x]", "a value that contains it"},
             {"run", std::string(100'000, '['), "nested too deeply"},
             {"run", grid + ", temperature: " + levels + ", searches: " + levels + "}}]", "combinations; the limit"},
             {"run", grid + "}}]", "runs; the limit"}}) {
        space.write("input", excess.text);
        const Ended ended = space.shoplab({excess.command, "input", "--threads", "2"}, {"prlimit", "--as=1000000000"});
        CHECK(ended.status == 2);
        CHECK_CONTAINS(ended.err, excess.cause);
    }
    resize_file(space / "input", std::uintmax_t{3} << 30U);
    CHECK_CONTAINS(space.shoplab({"solve", "input"}, {"prlimit", "--as=1000000000"}).err, "larger than the limit");
}

}  // namespace
}  // namespace shoplab::testing
