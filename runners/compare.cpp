// The commands compare and trend, which is compare for many folders.
#include "base/host.hpp"
#include "base/log.hpp"
#include "command.hpp"
#include "io/file.hpp"
#include "report/changes_text.hpp"
#include "report/trend_page.hpp"

namespace shoplab::cli {
namespace {

std::vector<Flag> with_tolerance_flags(Flag first) {
    return {std::move(first),
            {"min-cost", "X", "The smallest change in cost that matters, in percent. Default: 0.25."},
            {"min-makespan", "X", "Another name for --min-cost."},
            {"min-throughput", "X", "The smallest change in iterations per CPU second that matters. Default: 10."},
            {"alpha", "X", "The level of all tests together. Default: 0.05."}};
}

Tolerances tolerances_of(const Arguments& arguments) {
    Tolerances tolerances;
    if (arguments.has("alpha")) tolerances.alpha = read_alpha(arguments.at("alpha"));
    if (arguments.has("min-cost") && arguments.has("min-makespan"))
        arguments.at("min-makespan").fail("this is another name for --min-cost; give one");
    for (const char* flag : {"min-cost", "min-makespan"}) {
        if (arguments.has(flag)) tolerances.cost = arguments.positive(flag);
    }
    if (arguments.has("min-throughput")) tolerances.throughput = arguments.positive("min-throughput");
    return tolerances;
}

int compare_folders(const Arguments& arguments) {
    const std::string& base = arguments.operands[0];
    const std::string& next = arguments.operands[1];
    const Changes changes{read_results(base), read_results(next), tolerances_of(arguments)};
    const std::filesystem::path folder = arguments.path("out").value_or(next);
    write_file(folder / "comparison.md", changes_to_markdown(changes, next + " against " + base));
    write_file(folder / "comparison.xml", changes_to_junit(changes));
    print(changes_to_text(changes));
    return regressions_in(changes).empty() ? exit_status::done : exit_status::check_failed;
}

int write_trend(const Arguments& arguments) {
    const std::filesystem::path folder = arguments.at("out").as_name();
    if (exists(folder / "runs.sqlite"))
        arguments.at("out").fail("the page would replace the report of the campaign there");
    const std::vector<std::string>& operands = arguments.operands;
    Page page = trend_page(operands.front(), {operands.begin() + 1, operands.end()}, tolerances_of(arguments));
    if (const std::string error = page.write(folder, available_threads()); !error.empty())
        log_warning("figures are missing: " + error);
    print("Trend: " + (folder / "report.html").string() + "\n");
    return exit_status::done;
}

}  // namespace

Command compare_command() {
    return {
        "compare",
        {"BASE_DIR", "NEW_DIR"},
        "Tests whether costs or speed have changed between two output folders. The exit status is 1 for a "
        "regression, or if runs of the new one are missing or failed.",
        with_tolerance_flags({"out", "DIR", "Where comparison.md and comparison.xml (JUnit) go. Default: NEW_DIR."}),
        "shoplab compare results/before results/after",
        compare_folders};
}

Command trend_command() {
    return {"trend",
            {"BASE_DIR", "DIR..."},
            "Plots how a series of output folders compares with a baseline. Give the oldest first.",
            with_tolerance_flags({"out", "DIR", "Where report.html goes, with its tables and figures."}),
            "shoplab trend results/nightly/baseline results/nightly/20* --out results/nightly/trend",
            write_trend};
}

}  // namespace shoplab::cli
