#include "analysis/changes.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "io/table_file.hpp"
#include "plan/workload.hpp"
#include "report/campaign_tables.hpp"
#include "report/runs_csv.hpp"
#include "support/made_up_results.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

std::string cells_under(const Csv& csv, const std::string& heading) {
    std::vector<std::string> cells;
    for (const Csv::Row& row : csv.rows) cells.push_back(row.cells[csv.column(heading)]);
    return join(cells, " ");
}

Csv runs_csv_of(const Results& results) {
    const TemporaryFolder folder;
    write_runs_csv(results, folder.path() / "runs.csv");
    return read_csv(folder.path() / "runs.csv");
}

Csv summary_of(const Results& results) { return parse_csv(summary_table(Scores{results}).to_csv(), {}); }

TEST_CASE("tardiness is compared by RDI, and a best cost of 0 drops no instance") {
    const Objective tardiness = objective_named("tardiness");
    const Results results = made_up_results({{{0, 10}, {40, 20}}, {{0, 0}, {0, failed_run}}}, {tardiness, tardiness});
    const Csv runs = runs_csv_of(results);
    CHECK(cells_under(runs, "rdi") == "0 25 100 50 0 0 0 ");
    CHECK(cells_under(runs, "rpd") == "0 1000 4000 2000 0 0 0 ");
    CHECK(cells_under(runs, "cost") == "0 10 40 20 0 0 0 ");
    CHECK(join(runs.header, ",").find(",gap,optimal,objective,cost,rdi,cost_error") != std::string::npos);
    const Csv summary = summary_of(results);
    CHECK(cells_under(summary, "ARDI (%)") == "6.25 37.5");
    CHECK(cells_under(summary, "Mean tardiness") == "2.5 15");
}

TEST_CASE("a program's own cost may be negative, and has no bound") {
    const Results results = made_up_results({{{-8}, {-2}, {0}}}, {Objective::foreign()});
    const Csv runs = runs_csv_of(results);
    CHECK(cells_under(runs, "rdi") == "0 75 100");
    CHECK(cells_under(runs, "lower_bound") + cells_under(runs, "gap") == "    ");
    CHECK(cells_under(runs, "optimal") == "false false false");
    CHECK(cells_under(summary_of(results), "ARDI (%)") == "0 75 100");
    CHECK_FALSE(summary_of(results).find_column("Optimal"));
    CHECK(cells_under(summary_of(made_up_results({{{10}, {11}}}, {Objective::foreign()})), "ARPD (%)") == "0 10");
}

TEST_CASE("unlike objectives are never averaged or compared together") {
    const std::vector objectives{Objective{}, objective_named("tardiness"), Objective{}};
    const Results results = made_up_results({{{100}, {110}}, {{7}, {0}}, {{200}, {failed_run}}}, objectives);
    CHECK_THROWS_AS(Scores{results}, std::logic_error);
    std::vector<std::string> found;
    for_each_objective(results, [&](const Results& part, const std::string& name) {
        found.push_back(name + ": " + cells_under(summary_of(part), "Configuration") + ", " +
                        std::to_string(part.failures.size()));
    });
    CHECK(found == std::vector<std::string>{"makespan: a b, 1", "tardiness: b a, 0"});

    const Results worse = made_up_results({{{100}, {110}}, {{14}, {0}}, {{200}, {210}}}, objectives);
    const Changes changes{{results}, {worse}, {}};
    REQUIRE(join(names_of(changes.campaigns)) == "made-up (makespan), made-up (tardiness)");
    CHECK(changes.campaigns[0].configurations[0].cost.raw == 0);
    CHECK(changes.campaigns[1].configurations[0].cost.raw == doctest::Approx(100));
}

TEST_CASE("runs that got too little CPU time under a wall-clock limit are listed") {
    const Budget two_threads{.seconds = 10, .threads = 2};
    CHECK(is_starved(two_threads, 10, 10));
    CHECK_FALSE(is_starved(two_threads, 19, 10));
    CHECK_FALSE(is_starved(two_threads, 1, 2));  // It ended early, at a proof.
    CHECK_FALSE(is_starved({.cpu_seconds = 1}, 1, 10));

    Results results = made_up_results({{{5, 5}}});
    results.plan.entries[0].budget = BudgetRule{yaml("{seconds: 2}")};
    results.plan.finish();
    for (RunResult& run : results.runs) run.wall_seconds = 2;
    results.runs[0].cpu_seconds = 1.9;
    const Csv starved = parse_csv(starved_table(results).to_csv(), {});
    CHECK(cells_under(starved, "Replication") + " " + cells_under(starved, "Share (%)") == "2 50");
}

}  // namespace
}  // namespace shoplab::testing
