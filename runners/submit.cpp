#include "cluster/submit.hpp"

#include "base/log.hpp"
#include "cluster/shard.hpp"
#include "command.hpp"
#include "plan/suite.hpp"
#include "problems/catalog.hpp"
#include "tuning/tuner.hpp"

namespace shoplab::cli {
namespace {

int submit_jobs(const Arguments& arguments) {
    const auto count = [&](const char* flag) {
        return static_cast<int>(arguments.at(flag).as_integer(1, most_shards));
    };
    const bool races = arguments.has("tune");
    const SubmitOptions options{races ? 1 : count("shards"), arguments.has("threads") ? arguments.threads() : 0,
                                arguments.has("at-once") ? count("at-once") : 0, arguments.has("dry-run"),
                                arguments.passed_on};
    const double scale = arguments.budget_scale();
    if (races) {
        for (const char* flag : {"shards", "at-once"}) {
            if (arguments.has(flag)) arguments.at(flag).fail("a race is one job; give it more CPUs with --threads");
        }
        const Campaign campaign = read_campaign(catalog(), arguments.operands.front(), scale, Purpose::race);
        check_race(campaign);
        for (const std::string& warning : campaign.warnings) log_warning(warning);
        print(submit_race(campaign, arguments.path("out").value_or(campaign.default_folder()), options));
        return exit_status::done;
    }
    for (const auto& [campaign, folder] :
         read_campaigns(catalog(), arguments.operands.front(), scale, arguments.path("out"))) {
        for (const std::string& warning : campaign.warnings) log_warning(warning);
        print(submit_campaign(campaign, folder, options));
    }
    return exit_status::done;
}

}  // namespace

Command submit_command() {
    return {"submit",
            {"SPEC"},
            "Runs a campaign on a Slurm cluster. It submits a job array for the shards and a job that merges them. "
            "The same command again submits only what is missing.",
            {{"shards", "N", "The number of parts, each a task of the array."},
             {"out", "DIR", "The output folder, which all nodes must see. Default: results/NAME."},
             {"threads", "N", "The CPUs of each shard. Default: those that one run holds."},
             {"at-once", "N", "Let at most N tasks run at a time."},
             {"tune", "", "Submit the spec's race, as one job, in the place of its grid."},
             {"budget-scale", "X", "Multiply every budget by X."},
             {"dry-run", "", "Print the scripts and the sbatch commands, and change nothing."}},
            "shoplab submit configs/papers/yuan-table3.yaml --shards 500 -- --partition=long",
            submit_jobs,
            "SBATCH_ARGUMENTS"};
}

}  // namespace shoplab::cli
