#include "cluster/job_scripts.hpp"

#include <fmt/format.h>
#include <sys/statvfs.h>

#include "base/text.hpp"
#include "cluster/freeze.hpp"
#include "cluster/sbatch_options.hpp"
#include "io/own_program.hpp"
#include "render/escape.hpp"
#include "render/table.hpp"

namespace shoplab {
namespace {

bool allows_programs(std::filesystem::path folder) {
    struct statvfs mount{};
    while (statvfs(folder.c_str(), &mount) != 0 && folder.has_relative_path()) folder = folder.parent_path();
    return (mount.f_flag & ST_NOEXEC) == 0;
}

}  // namespace

std::string shell_line(const std::vector<std::string>& words) {
    std::vector<std::string> quoted;
    for (const std::string& word : words) quoted.push_back(quote_shell(word));
    return join(quoted, " ");
}

JobScripts::JobScripts(const Campaign& campaign, std::filesystem::path output, std::filesystem::path folder)
    : campaign_{campaign},
      output_{std::move(output)},
      folder_{std::move(folder)},
      program_{allows_programs(output_) ? own_program_in(folder_) : own_program()} {}

void JobScripts::freeze() const {
    freeze_campaign(campaign_, folder_);
    if (program_ != own_program()) copy_own_program(folder_);
    create_directories(logs());
}

// No path stands in an #SBATCH line, whose quoting is not the shell's. Slurm would take a % or a backslash in the
// folder of the logs for a pattern, so there the script opens its log itself.
std::string JobScripts::head(const std::string& job, int cpus, std::int64_t minutes) const {
    const bool array = job == "shard";
    const bool by_slurm = logs().string().find_first_of("%\\") == std::string::npos;
    const std::string lines = fmt::format(
        "#!/bin/sh\n#SBATCH --job-name={}-{}\n#SBATCH --ntasks=1\n#SBATCH --cpus-per-task={}\n#SBATCH --time={}\n"
        "#SBATCH --output={}\n#SBATCH --open-mode=append\n#SBATCH --requeue\n",
        slug(campaign_.plan.name), job, cpus, format_slurm_minutes(minutes),
        by_slurm ? job + (array ? "-%A_%a.log" : "-%j.log") : "/dev/null");
    const char* number = array ? "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" : "$SLURM_JOB_ID";
    return lines +
           (by_slurm ? "" : fmt::format("exec >>{}/\"{}-{}.log\" 2>&1\n", quote_shell(logs().string()), job, number));
}

std::string JobScripts::start_of(const std::string& command) const {
    std::vector<std::string> words{program_, command, folder_ / "spec.yaml"};
    if (campaign_.plan.budget_scale != 1)
        words.insert(words.end(), {"--budget-scale", format_real(campaign_.plan.budget_scale)});
    return fmt::format(
        "# Parameters may name files relative to the folder of the submission.\n"
        "cd {} || echo \"Staying in $PWD.\" >&2\nexec {}",
        quote_shell(std::filesystem::current_path().string()), shell_line(words));
}

std::string JobScripts::shard(int shards, bool skips, int cpus, std::int64_t minutes) const {
    return head("shard", cpus, minutes) + fmt::format(
                                              "shard=$((SLURM_ARRAY_TASK_ID + ${{1:-0}}))\n{0}{1} \\\n"
                                              "  --shard \"$shard/{2}\" --out {3}\"/$shard-of-{2}\"\n",
                                              start_of("run"), skips ? " --skip " + quote_shell(output_.string()) : "",
                                              shards, quote_shell((output_ / "shards").string()));
}

std::string JobScripts::merge(std::int64_t minutes) const {
    return head("merge", 1, minutes) + "exec " + shell_line({program_, "merge", "--out", output_}) + "\n";
}

std::string JobScripts::race(int cpus, std::int64_t minutes) const {
    return head("race", cpus, minutes) + start_of("tune") + " --out " + quote_shell(output_.string()) + "\n";
}

}  // namespace shoplab
