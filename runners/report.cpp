#include "base/host.hpp"
#include "base/log.hpp"
#include "command.hpp"
#include "plan/suite.hpp"
#include "problems/catalog.hpp"
#include "report/campaign_report.hpp"
#include "report/runs_csv.hpp"
#include "report/side_by_side_page.hpp"

namespace shoplab::cli {
namespace {

int report_side_by_side(const Arguments& arguments) {
    const std::filesystem::path folder = arguments.path("out").value_or("results/side-by-side");
    if (exists(folder / "runs.sqlite"))
        throw InputError{folder.string() +
                         " holds a campaign, whose report the page would replace; choose another with --out"};
    std::string finding;
    Page page = side_by_side_page({arguments.operands.begin(), arguments.operands.end()}, finding);
    if (const std::string error = page.write(folder, available_threads()); !error.empty())
        log_warning("figures are missing: " + error);
    print(finding + "\nReport: " + (folder / "report.html").string() + "\n");
    return exit_status::done;
}

int report(const Arguments& arguments) {
    if (arguments.operands.size() > 1 || arguments.has("out")) return report_side_by_side(arguments);
    for (const std::filesystem::path& folder : campaign_folders(arguments.operands.front())) {
        const StoreReader store{folder};
        const Results results{store};
        write_runs_csv(results, store.folder() / "runs.csv");
        print(write_report(results, store, catalog(), available_threads()));
        print("\nReport: " + (store.folder() / "report.html").string() + "\n");
    }
    return exit_status::done;
}

}  // namespace

Command report_command() {
    return {"report",
            {"DIR..."},
            "Writes runs.csv, report.html, tables and figures from an output folder's store. It also works while the "
            "campaign runs. With several folders, it sets their campaigns side by side on one new page.",
            {{"out", "DIR", "Where the page of several campaigns goes. Default: results/side-by-side."}},
            "shoplab report results/quickstart",
            report};
}

}  // namespace shoplab::cli
