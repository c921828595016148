#include "cluster/submit.hpp"

#include "base/log.hpp"
#include "cluster/shard.hpp"
#include "command.hpp"
#include "plan/suite.hpp"
#include "problems/catalog.hpp"

namespace shoplab::cli {
namespace {

int submit_jobs(const Arguments& arguments) {
    const SubmitOptions options{static_cast<int>(arguments.at("shards").as_integer(1, most_shards)),
                                arguments.has("threads") ? arguments.threads() : 0, arguments.has("dry-run"),
                                arguments.passed_on};
    const double scale = arguments.budget_scale();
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
             {"budget-scale", "X", "Multiply every budget by X."},
             {"dry-run", "", "Print the scripts and the sbatch commands, and change nothing."}},
            "shoplab submit configs/papers/yuan-table3.yaml --shards 500 -- --partition=long",
            submit_jobs,
            "SBATCH_ARGUMENTS"};
}

}  // namespace shoplab::cli
