#include <csignal>

#include "base/log.hpp"
#include "command.hpp"
#include "interrupt.hpp"
#include "plan/workload.hpp"
#include "problems/catalog.hpp"
#include "report/campaign_report.hpp"
#include "report/campaign_tables.hpp"
#include "report/race_report.hpp"
#include "report/runs_csv.hpp"
#include "search/threads.hpp"
#include "tuning/tuner.hpp"

namespace shoplab::cli {
namespace {

void override_rules(const Arguments& arguments, Campaign& campaign) {
    RaceRules& rules = campaign.race_rules;
    if (arguments.has("seed")) rules.seed = static_cast<std::int64_t>(arguments.seed());
    if (!arguments.has("runs")) return;
    rules.runs = arguments.at("runs").as_integer(1, 100'000'000);
    rules.cpu_seconds.reset();
    campaign.race_place = arguments.at("runs").place();
}

int tune(const Arguments& arguments) {
    const int threads = arguments.threads();
    const double scale = arguments.budget_scale();
    const std::atomic<bool>& stop = catch_interrupts(true);
    Campaign campaign;
    with_threads(threads,
                 [&] { campaign = read_campaign(catalog(), arguments.operands.front(), scale, Purpose::race); });
    override_rules(arguments, campaign);
    concurrent_runs(campaign.plan, threads);
    for (const std::string& warning : campaign.warnings) log_warning(warning);
    const std::filesystem::path folder = arguments.path("out").value_or(campaign.default_folder());

    // A log reader that goes away must not end the race.
    std::signal(SIGPIPE, SIG_IGN);
    tune_campaign(campaign, folder, threads, stop);
    if (stop) log_warning("interrupted; the finished runs are stored, and the same command goes on from there");
    const StoreReader store{folder};
    const Results results{store};
    write_runs_csv(results, folder / "runs.csv");
    if (stop) return interrupt_status();

    const std::string finding = write_report(results, store, catalog(), threads);
    print(excerpt(survivor_table(results), 20, folder));
    print(excerpt(failure_table(results), 20, folder));
    print(finding + "\n");
    if (!results.plan.race->survivors.empty()) print("Spec:   " + (folder / "recommended.yaml").string() + "\n");
    print("Report: " + (folder / "report.html").string() + "\n");
    if (stop) return interrupt_status();
    return results.failures.empty() ? exit_status::done : exit_status::check_failed;
}

}  // namespace

Command tune_command() {
    return {
        "tune",
        {"SPEC"},
        "Races the configurations of a spec, and drops those that are significantly worse. The same command resumes "
        "it, and shoplab run reuses its runs.",
        {{"out", "DIR", "The output folder. Default: results/NAME."},
         {"threads", "N", "Default: all that this process may use."},
         {"budget-scale", "X", "Multiply every run's budget, and a total in CPU seconds, by X."},
         {"runs", "N", "The total budget in runs, in the place of the spec's."},
         {"seed", "N", "The seed for the order of blocks and for sampling, in the place of the spec's."}},
        "shoplab tune configs/calibration/flowshop.yaml",
        tune};
}

}  // namespace shoplab::cli
