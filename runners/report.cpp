#include "base/host.hpp"
#include "command.hpp"
#include "plan/suite.hpp"
#include "problems/catalog.hpp"
#include "report/campaign_report.hpp"
#include "report/runs_csv.hpp"

namespace shoplab::cli {
namespace {

int report(const Arguments& arguments) {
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
            {"DIR"},
            "Writes runs.csv, report.html, tables and figures from an output folder's store. It also works while the "
            "campaign runs.",
            {},
            "shoplab report results/quickstart",
            report};
}

}  // namespace shoplab::cli
