#include <fmt/format.h>

#include <csignal>

#include "base/log.hpp"
#include "base/text.hpp"
#include "command.hpp"
#include "dry_run.hpp"
#include "engine/estimate.hpp"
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

/// No one can know when a race will drop its entrants, so these figures are for one that drops none.
void print_race_outline(Campaign& campaign, int threads) {
    enter_first_heat(campaign);
    const Plan& plan = campaign.plan;
    const RaceRules& rules = plan.race->rules;
    TimeModel times{campaign};
    double seconds = 0;
    double width = 0;
    for (std::size_t in_case = 0; in_case < plan.cases.size(); ++in_case) {
        for (std::size_t configuration = 0; configuration < plan.configurations.size(); ++configuration) {
            const double own = plan.runs_of(configuration) * times.cpu_seconds({in_case, configuration});
            seconds += own;
            width += own * plan.budget({in_case, configuration}).threads;
        }
    }
    const auto size = static_cast<double>(plan.size());
    double runs = plan.race->sampled ? INFINITY : size;
    if (rules.runs) runs = std::min(runs, static_cast<double>(*rules.runs));
    if (rules.cpu_seconds)
        runs = std::min(runs, std::floor(*rules.cpu_seconds * plan.budget_scale / std::max(seconds / size, 1e-6)));
    const double total = runs * seconds / size;

    print(describe_design(campaign));
    print(fmt::format("race       {} {}; the first test comes after {}\n",
                      count_of(plan.configurations.size(), "configuration"),
                      plan.race->sampled ? "in the first round" : "at the start", count_of(rules.first_test, "block")));
    print(fmt::format("runs       {} {:.0f}\n", rules.cpu_seconds ? "up to about" : "at most", runs));
    print(describe_time(total, total / concurrent_runs(plan, threads) / std::max(width / std::max(seconds, 1e-9), 1.0),
                        threads));
    print("The race takes less if it is decided sooner, or finds runs in its store.\n");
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

    require_room_for_report(folder);
    if (arguments.has("dry-run")) return print_race_outline(campaign, threads), interrupt_status();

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
         {"seed", "N", "The seed for the order of blocks and for sampling, in the place of the spec's."},
         {"dry-run", "", "Validate the spec, and print the most runs and time that the race can take."}},
        "shoplab tune configs/calibration/flowshop.yaml",
        tune};
}

}  // namespace shoplab::cli
