#include "analysis/results.hpp"
#include "base/text.hpp"
#include "engine/runner.hpp"
#include "io/file.hpp"
#include "problems/catalog.hpp"
#include "report/runs_csv.hpp"
#include "store/packing.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

/// Returns how many runs it did.
std::size_t run_spec(const Catalog& problems, const TemporaryFolder& folder, const std::string& text) {
    const Campaign campaign = parse_campaign(problems, text, folder.path() / "spec.yaml");
    StoreWriter writer{folder.path(), campaign};
    return run_campaign(campaign, writer, 2, std::atomic<bool>{false});
}

Results results_in(const TemporaryFolder& folder) { return Results{StoreReader{folder.path()}}; }

TEST_CASE("a store does only what is missing, and neither mixes nor loses other runs") {
    const TemporaryFolder folder;
    const auto run = [&](const std::string& betas, int replications, int iterations) {
        return run_spec(
            catalog(), folder,
            "instances: [{taillard: 11}, {files: a.txt}]\nalgorithms: [neh, {name: br-neh, parameters: {beta: [" +
                betas + "]}}]\nreplications: " + std::to_string(replications) +
                "\nbudget: {iterations: " + std::to_string(iterations) + "}");
    };
    write_file(folder.path() / "a.txt", "3 2\n1 2 3\n4 5 6\n");
    CHECK(run("0.2", 2, 5) == 6);
    CHECK(run("0.20", 2, 5) == 0);
    CHECK(run("0.1, 0.2", 3, 5) == 8);
    CHECK(run("0.2", 1, 6) == 2);
    CHECK(results_in(folder).runs.size() == 4);
    CHECK(results_in(folder).other_rows == 12);
    CHECK(run("0.1, 0.2", 3, 5) == 0);

    write_file(folder.path() / "a.txt", "3 2\n1 2 3\n4 5 60\n");
    CHECK(run("0.2", 1, 5) == 2);
    CHECK(results_in(folder).runs.back().makespan == 70);  // 1 + 4 + 5 + 60
}

TEST_CASE("a failed run keeps its cause, stops no other, and is tried again") {
    Catalog problems{catalog().front()};
    const auto neh = problems[0].algorithms[0].solve;
    bool mended = false;
    Algorithm flaky{"flaky",
                    "",
                    Algorithm::Kind::constructive,
                    {Parameter::choice("fault", {"none", "throw", "lie", "repeat", "give-up"}, "")}};
    flaky.measures = {"luck"};
    flaky.solve = [&](const Instance& instance, const Settings& settings, Run& run) {
        Solution solution = neh(instance, settings, run);
        solution.measures = {0.25};
        const std::string fault = mended ? "none" : settings.text("fault");
        if (fault == "throw") throw std::runtime_error{"out of luck"};
        if (fault == "give-up") throw NoSchedule{"too hard"};
        if (fault == "lie") solution.cost = cost(solution.cost.ticks() - 1);
        if (fault == "repeat") solution.encoding[0] = solution.encoding[1];
        return solution;
    };
    problems[0].algorithms.push_back(flaky);
    const std::string spec =
        "instances: [{taillard: 1}]\nalgorithms: [{name: flaky, parameters: {fault: [throw, lie, repeat, give-up, "
        "none]}}]";
    const TemporaryFolder folder;

    CHECK(run_spec(problems, folder, spec) == 5);
    const Results results = results_in(folder);
    std::vector<std::string> states;
    for (const auto& [index, failure] : results.failures) states.push_back(failure.status);
    CHECK(join(states) == "error, invalid, invalid, no_schedule");
    CHECK(results.failures.at(0).message == "out of luck");
    CHECK_CONTAINS(results.failures.at(1).message, "claims a makespan of 1285");
    write_runs_csv(results, folder.path() / "runs.csv");
    const std::vector<std::string> lines = split(read_text(folder.path() / "runs.csv"), '\n');
    CHECK_CONTAINS(lines[1], ",error,,,1278,,");
    CHECK(lines[5].find(",false,0.25,makespan,") != std::string::npos);

    mended = true;
    CHECK(run_spec(problems, folder, spec) == 4);
    CHECK(results_in(folder).succeeded() == 5);
}

TEST_CASE("a parameter or an option that is added later orphans no run") {
    Catalog problems{catalog().front()};
    const TemporaryFolder folder;
    const auto run = [&](const std::string& more) {
        return run_spec(problems, folder,
                        "instances: [{taillard: 1-2}]\nbudget: {iterations: 2}\nalgorithms: [{name: ig" + more + "}]");
    };
    CHECK(run("") == 2);
    Parameters& declared = find_named(problems[0].algorithms, "ig")->parameters;
    declared.insert(declared.begin(), Parameter::real("spice", 0.5, 0, 1, "").added_later());
    problems[0].options.push_back(Parameter::flag("tilted", false, "").added_later());
    CHECK(run("") == 0);
    CHECK(run(", parameters: {spice: [0.5, 1]}") == 2);

    // A new default is another algorithm, but the old runs are still there under the value that they had.
    declared.push_back(Parameter::integer("depth", 3, 0, 9, "").added_later("0"));
    CHECK(run(", parameters: {depth: 0}") == 0);
    CHECK(results_in(folder).succeeded() == 2);
    CHECK(run("") == 2);
}

TEST_CASE("the reference of the RPD is the spec's choice") {
    // NEH has 1286 on ta001, whose optimum is 1278.
    const TemporaryFolder folder;
    const auto rpd_of_neh = [&](const std::string& reference) {
        run_spec(catalog(), folder, "instances: [{taillard: 1}]\nalgorithms: [neh]\nreference: " + reference);
        const Results results = results_in(folder);
        return results.rpd(results.runs.front()).value();
    };
    CHECK(rpd_of_neh("best_known") == doctest::Approx(800.0 / 1278));
    CHECK(rpd_of_neh("campaign_best") == 0);
    CHECK(rpd_of_neh("{algorithm: neh}") == 0);
    CHECK(rpd_of_neh("lower_bound") >= 800.0 / 1278);
}

TEST_CASE("blobs keep their values") {
    const Encoding encoding{0, 127, 128, 100'000, INT32_MAX};
    CHECK(unpack_encoding(pack_encoding(encoding)) == encoding);
    CHECK(pack_encoding({300}) == "\xAC\x02");
    const Trace trace = unpack_trace(pack_trace({{0.5, Cost{most_work}}, {2.25, cost(7)}}));
    CHECK(trace.at(1).cpu_seconds == doctest::Approx(2.25));
    CHECK(trace.at(1).cost.ticks() == 7);
}

}  // namespace
}  // namespace shoplab::testing
