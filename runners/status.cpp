#include <fmt/format.h>

#include "base/text.hpp"
#include "cluster/overview.hpp"
#include "cluster/shard.hpp"
#include "command.hpp"
#include "plan/suite.hpp"
#include "report/campaign_tables.hpp"
#include "report/race_report.hpp"
#include "store/folder_lock.hpp"

namespace shoplab::cli {
namespace {

void print_status(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> shards = shard_folders(folder);
    std::erase_if(shards, [](const std::filesystem::path& shard) { return !StoreReader::exists(shard); });
    if (const std::string race = StoreReader::exists(folder) ? "" : describe_queued_race(folder); !race.empty())
        return print(race);
    const StoreReader store{shards.empty() || StoreReader::exists(folder) ? folder : shards.front()};
    const Results results{store, shards};
    const ShardOverview overview{results, folder};
    const char* state = FolderLock::is_held(folder) || overview.running ? "running"
                        : overview.queued                               ? "queued"
                        : results.is_finished()                         ? "finished"
                                                                        : "unfinished";
    print(fmt::format("{} ({}): {}\n{}\n", results.plan.name, results.plan.problem, state, describe_progress(results)));
    print(overview.text);
    if (results.other_rows > 0)
        print(fmt::format("The store also keeps {} of other budgets, instances or settings.\n",
                          count_of(results.other_rows, "run")));
    std::vector<Table> tables;
    for_each_objective(results, [&](const Results& part, const std::string& objective) {
        tables.push_back(for_objective(part.plan.race ? survivor_table(part) : summary_table(Scores{part}), objective));
    });
    tables.insert(tables.end(), {failure_table(results), starved_table(results), build_table(results)});
    for (const Table& table : tables) {
        if (!table.rows.empty())
            print("\n" + table.head(20, "tables/" + table.name + ".csv after shoplab report").to_text());
    }
}

int show_status(const Arguments& arguments) {
    const std::vector<std::filesystem::path> folders = campaign_folders(arguments.operands.front());
    for (const std::filesystem::path& folder : folders) {
        if (folder != folders.front()) print("\n");
        print_status(folder);
    }
    return exit_status::done;
}

}  // namespace

Command status_command() {
    return {"status",
            {"DIR"},
            "Shows how far the campaign in an output folder is, over all its shards. It also works while the campaign "
            "runs.",
            {},
            "shoplab status results/quickstart",
            show_status};
}

}  // namespace shoplab::cli
