#include <fmt/core.h>

#include "base/text.hpp"
#include "command.hpp"
#include "experiment/store_writer.hpp"
#include "report/campaign_tables.hpp"
#include "report/race_report.hpp"

namespace shoplab::cli {
namespace {

int show_status(const Arguments& arguments) {
    const StoreReader store{arguments.operands.front()};
    const Results results{store};
    const char* state = FolderLock::is_held(store.folder()) ? "running"
                        : results.is_finished()             ? "finished"
                                                            : "unfinished";
    print(fmt::format("{} ({}): {}\n{}\n", results.plan.name, results.plan.problem, state, describe_progress(results)));
    if (results.other_rows > 0)
        print(fmt::format("The store also keeps {} of other budgets, instances or settings.\n",
                          count_of(results.other_rows, "run")));
    for (const Table& table : {results.plan.race ? survivor_table(results) : summary_table(Scores{results}),
                               failure_table(results), build_table(results)}) {
        if (!table.rows.empty())
            print("\n" + table.head(20, "tables/" + table.name + ".csv after shoplab report").to_text());
    }
    return exit_status::done;
}

}  // namespace

Command status_command() {
    return {"status",
            {"DIR"},
            "Shows how far the campaign in an output folder is. It also works while the campaign runs.",
            {},
            "shoplab status results/quickstart",
            show_status};
}

}  // namespace shoplab::cli
