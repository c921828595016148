#include <fmt/format.h>

#include <csignal>

#include "base/log.hpp"
#include "base/text.hpp"
#include "cluster/shard.hpp"
#include "command.hpp"
#include "dry_run.hpp"
#include "engine/estimate.hpp"
#include "engine/runner.hpp"
#include "interrupt.hpp"
#include "plan/suite.hpp"
#include "problems/catalog.hpp"
#include "report/campaign_report.hpp"
#include "report/campaign_tables.hpp"
#include "report/runs_csv.hpp"
#include "search/threads.hpp"

namespace shoplab::cli {
namespace {

void print_dry_run(const Campaign& campaign, const Backlog& backlog, int threads) {
    const Estimate estimate = estimate_time(campaign, backlog, threads);
    print(describe_design(campaign));
    print(fmt::format("runs       {} ({} stored, {} to do)\n", backlog.size(), backlog.size() - backlog.missing,
                      backlog.missing));
    print(describe_time(estimate.cpu_seconds, estimate.wall_seconds, threads));
    if (estimate.runs_by_trial > 0)
        print(fmt::format("The time of {} is extrapolated from short trials.\n",
                          count_of(estimate.runs_by_trial, "run")));
    if (estimate.runs_by_timeout > 0)
        print(fmt::format("The time of {} is only bounded, by the timeout.\n",
                          count_of(estimate.runs_by_timeout, "external run")));
}

void print_tables(const Results& results, const std::filesystem::path& folder) {
    for_each_objective(results, [&](const Results& part, const std::string& objective) {
        const Scores scores{part};
        if (const auto published = published_table(scores))
            print(excerpt(for_objective(*published, objective), 200, folder));
        print(excerpt(for_objective(summary_table(scores), objective), 40, folder));
    });
    print(excerpt(failure_table(results), 10, folder));
    print(describe_progress(results) + "\n");
}

/// By run: whether `--shard` and `--skip` leave it to this process.
std::vector<bool> share_of(const Plan& plan, const std::optional<Shard>& shard, const Arguments& arguments) {
    std::vector<bool> share = shard ? shard->share(plan) : std::vector<bool>(plan.size(), true);
    if (const auto folder = arguments.path("skip")) {
        StoreReader{*folder}.scan(plan, [&](std::size_t index, const StoredRun& run) {
            if (run.figures.ok) share[index] = false;
        });
    }
    return share;
}

int run_one(const Campaign& campaign, std::filesystem::path folder, const Arguments& arguments,
            const std::atomic<bool>& stop) {
    const int threads = arguments.threads();
    const auto shard = arguments.has("shard") ? std::optional{Shard::parse(arguments.at("shard"))} : std::nullopt;
    if (shard && !arguments.has("out")) folder = shard->folder_in(folder);
    const std::vector<bool> share = share_of(campaign.plan, shard, arguments);
    if (arguments.has("dry-run")) {
        print_dry_run(campaign, Backlog::of(campaign.plan, folder, share), threads);
        return interrupt_status();
    }

    // A log reader that goes away must not end the campaign.
    std::signal(SIGPIPE, SIG_IGN);
    StoreWriter writer{folder, campaign};
    if (shard) shard->note_in(folder);
    run_campaign(campaign, writer, threads, stop, share);
    if (stop) log_warning("interrupted; the finished runs are stored, and the same command does the rest");
    if (stop && campaign.plan.size() > 200'000) return interrupt_status();

    const StoreReader store{folder};
    const Results results{store};
    write_runs_csv(results, folder / "runs.csv");
    if (stop) return interrupt_status();
    if (shard) {
        const Backlog rest = Backlog::of(campaign.plan, folder, share);
        print(fmt::format("Shard {}: {} of {} done, in {}\n", shard->describe(), rest.size() - rest.missing,
                          count_of(rest.size(), "run"), folder.string()));
        return rest.missing == 0 ? exit_status::done : exit_status::check_failed;
    }
    // The files come first, as the reader of our output may be gone.
    const std::string finding = arguments.has("no-report") ? "" : write_report(results, store, catalog(), threads);
    print_tables(results, folder);
    if (!finding.empty()) print("\n" + finding + "\nReport: " + (folder / "report.html").string() + "\n");
    if (stop) return interrupt_status();
    return results.failures.empty() ? exit_status::done : exit_status::check_failed;
}

int run(const Arguments& arguments) {
    const int threads = arguments.threads();
    const double scale = arguments.budget_scale();
    const std::atomic<bool>& stop = catch_interrupts(true);
    std::vector<PlacedCampaign> campaigns;
    with_threads(threads, [&] {
        campaigns = read_campaigns(catalog(), arguments.operands.front(), scale, arguments.path("out"));
    });
    for (const char* flag : {"shard", "skip"}) {
        if (campaigns.size() > 1 && arguments.has(flag))
            arguments.at(flag).fail("this flag is for a single spec, not for a list of specs");
    }
    for (const auto& [campaign, folder] : campaigns) {
        concurrent_runs(campaign.plan, threads);
        require_room_for_report(folder);
        for (const std::string& warning : campaign.warnings) log_warning(warning);
    }
    int status = exit_status::done;
    for (const PlacedCampaign& placed : campaigns) {
        if (&placed != &campaigns.front()) print("\n");
        status = std::max(status, run_one(placed.campaign, placed.folder, arguments, stop));
        if (stop) return interrupt_status();
    }
    return status;
}

}  // namespace

Command run_command() {
    return {"run",
            {"SPEC"},
            "Runs the campaign of a YAML spec. It does only the runs that the output folder lacks, so the same command "
            "resumes it.",
            {{"out", "DIR", "The output folder. Default: results/NAME."},
             {"threads", "N", "Default: all that this process may use."},
             {"budget-scale", "X", "Multiply every budget by X."},
             {"shard", "I/N", "Do the I-th of N parts, for shoplab merge. Default folder: results/NAME/shards/I-of-N."},
             {"skip", "DIR", "Leave out the runs that are done in this other output folder."},
             {"no-report", "", "Write runs.csv, but leave the report to shoplab report."},
             {"dry-run", "", "Validate the spec, and print its runs, CPU hours and expected wall time."}},
            "shoplab run configs/quickstart.yaml",
            run};
}

}  // namespace shoplab::cli
