#include "cluster/merge.hpp"

#include <fmt/format.h>

#include "base/host.hpp"
#include "base/text.hpp"
#include "cluster/overview.hpp"
#include "cluster/shard.hpp"
#include "cluster/submission.hpp"
#include "command.hpp"
#include "io/file.hpp"
#include "problems/catalog.hpp"
#include "report/campaign_report.hpp"
#include "report/campaign_tables.hpp"
#include "report/runs_csv.hpp"

namespace shoplab::cli {
namespace {

/// Writes a table of faults as NAME.csv, or removes the one of an earlier merge. Returns its first rows as text.
std::string list_faults(const Table& table, const std::filesystem::path& folder) {
    const std::filesystem::path path = folder / (table.name + ".csv");
    if (table.rows.empty()) return remove(path), "";
    write_file(path, table.to_csv());
    return table.head(10, path.string()).to_text() + "\n";
}

int merge_folders(const Arguments& arguments) {
    const std::filesystem::path folder = arguments.at("out").as_name();
    std::vector<std::filesystem::path> shards{arguments.operands.begin(), arguments.operands.end()};
    const std::vector<Submission> submissions = shards.empty() ? Submission::all_in(folder) : std::vector<Submission>{};
    if (shards.empty()) shards = shard_folders(folder);
    const bool submitted = arguments.operands.empty() && exists(folder / "slurm") && StoreReader::exists(folder);
    if (shards.empty() && !submitted)
        throw InputError{fmt::format("merge needs SHARD_DIR, since there is none in {}", (folder / "shards").string())};
    if (submitted) wait_for_writer(folder);
    const Merged merged = submitted ? gather_shards(folder) : merge_shards(folder, shards);

    const StoreReader store{folder};
    const Results results{store};
    write_runs_csv(results, folder / "runs.csv");
    const std::optional<Shard> noted = shards.empty() ? std::nullopt : Shard::noted_in(shards.back());
    const int count = !submissions.empty() ? submissions.back().shards : noted ? noted->count : 0;
    std::string out = list_faults(missing_table(results, count), folder) +
                      list_faults(conflict_table(results.plan, merged.conflicts), folder);
    const std::string finding =
        arguments.has("no-report") ? "" : write_report(results, store, catalog(), available_threads());

    out += excerpt(failure_table(results), 10, folder);
    if (const Table builds = build_table(results); builds.rows.size() > 1) out += excerpt(builds, 10, folder);
    print(fmt::format("{}Added {} from {}.\n{}\n", out, count_of(merged.added, "run"), count_of(merged.shards, "shard"),
                      describe_progress(results)));
    if (!finding.empty()) print("\n" + finding + "\nReport: " + (folder / "report.html").string() + "\n");
    const bool sound =
        results.succeeded() == results.plan.size() && std::ranges::all_of(merged.conflicts, &Conflict::timed);
    return sound ? exit_status::done : exit_status::check_failed;
}

}  // namespace

Command merge_command() {
    return {"merge",
            {"[SHARD_DIR...]"},
            "Joins the stores of shards, and writes runs.csv and the report. It is safe to repeat. Without SHARD_DIR, "
            "it takes those in DIR/shards. The exit status is 1 if runs are missing, failed or conflict.",
            {{"out", "DIR", "The output folder of the whole campaign."},
             {"no-report", "", "Write runs.csv, but leave the report to shoplab report."}},
            "shoplab merge --out results/quickstart results/quickstart/shards/*",
            merge_folders};
}

}  // namespace shoplab::cli
