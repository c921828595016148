#include "cluster/submit.hpp"

#include <fmt/format.h>
#include <sys/statvfs.h>

#include <cmath>
#include <set>

#include "base/text.hpp"
#include "cluster/freeze.hpp"
#include "cluster/merge.hpp"
#include "cluster/shard.hpp"
#include "cluster/slurm.hpp"
#include "engine/estimate.hpp"
#include "io/file.hpp"
#include "io/process.hpp"
#include "render/escape.hpp"
#include "render/table.hpp"
#include "store/store_reader.hpp"
#include "store/store_writer.hpp"

namespace shoplab {
namespace {

void check_sbatch_arguments(const std::vector<std::string>& arguments) {
    for (const std::string& word : arguments) {
        const std::string flag = split(word, '=').front();
        if (flag == "--array" || flag == "--wrap" || word.starts_with("-a"))
            throw InputError{fmt::format("submit makes the job array itself, so '{}' cannot go to sbatch", word)};
    }
}

/// What is left to submit.
struct Workload {
    std::size_t done = 0;
    std::size_t runs = 0;
    std::vector<int> shards;
    double seconds = 0;  ///< Ample for the longest of them.
};

Workload workload_of(const Campaign& campaign, const std::filesystem::path& folder, int shards, int threads,
                     const std::vector<QueuedJob>& queue) {
    const Plan& plan = campaign.plan;
    std::vector<bool> done(plan.size());
    std::vector<std::filesystem::path> stores = shard_folders(folder);
    stores.push_back(folder);
    for (const std::filesystem::path& store : stores) {
        if (!StoreReader::exists(store)) continue;
        StoreReader{store}.scan(plan, [&](std::size_t index, const StoredRun& run) {
            if (run.figures.ok) done[index] = true;
        });
    }

    struct Load {
        bool queued = false;
        double sum = 0;
        double longest = 0;
    };
    std::vector<Load> loads(shards + 1);
    for (const QueuedJob& job : queue) {
        if (job.shard > 0) loads[job.shard].queued = true;
    }
    Workload workload;
    TimeModel costs{campaign};
    deal_runs(plan, shards, [&](std::size_t index, int shard) {
        constexpr double caution = 4;      // Trials are short, and ran on another machine.
        constexpr double overhead = 0.01;  // To load, check and store.
        workload.done += done[index] ? 1 : 0;
        Load& load = loads[shard];
        if (done[index] || load.queued) return;
        const Slot slot = plan.slot(index);
        const Budget& budget = plan.budget(slot);
        const double seconds = std::min(costs.cpu_seconds(slot, caution), budget.seconds.value_or(INFINITY)) + overhead;
        load.sum += seconds;
        load.longest = std::max(load.longest, seconds);
        ++workload.runs;
    });
    const int concurrency = concurrent_runs(plan, threads);
    for (int shard = 1; shard <= shards; ++shard) {
        const Load& load = loads[shard];
        if (load.sum == 0) continue;
        workload.shards.push_back(shard);
        // Graham's bound on the length of a list schedule.
        workload.seconds = std::max(workload.seconds, ((load.sum - load.longest) / concurrency) + load.longest);
    }
    return workload;
}

/// A quarter more, and five minutes for the start, as Slurm's days-hours:minutes:seconds.
std::string slurm_time(double seconds) {
    const auto minutes = static_cast<std::int64_t>(std::min(std::ceil(1.25 * seconds / 60) + 5, 365.0 * 1440));
    return fmt::format("{}-{:02}:{:02}:00", minutes / 1440, minutes / 60 % 24, minutes % 60);
}

bool allows_programs(std::filesystem::path folder) {
    struct statvfs mount{};
    while (statvfs(folder.c_str(), &mount) != 0 && folder.has_relative_path()) folder = folder.parent_path();
    return (mount.f_flag & ST_NOEXEC) == 0;
}

std::string shell_line(const std::vector<std::string>& words) {
    std::vector<std::string> quoted;
    for (const std::string& word : words) quoted.push_back(quote_shell(word));
    return join(quoted, " ");
}

/// The scripts and sbatch calls of one submission.
class Jobs {
public:
    Jobs(const Campaign& campaign, std::filesystem::path folder, const SubmitOptions& options, int threads,
         Workload workload, const std::vector<QueuedJob>& queue)
        : campaign_{campaign},
          folder_{std::move(folder)},
          options_{options},
          threads_{threads},
          workload_{std::move(workload)},
          submission_{Submission::next_folder(folder_), options.shards},
          program_{allows_programs(folder_) ? submission_.folder / "shoplab" : read_symlink(self_)} {
        for (const QueuedJob& job : queue) awaited_.insert(job.id);
        const int width = largest_array();
        if (width < 1) throw InputError{"this cluster allows no job arrays: its MaxArraySize is 0"};
        for (const int shard : workload_.shards) arrays_[shard / width * width].push_back(shard % width);
    }

    std::string show() {
        std::string out =
            fmt::format("# shard.sh\n{}\n# merge.sh\n{}\n# Submitted with\n", shard_script(), merge_script());
        for (const auto& [offset, indices] : arrays_) {
            out += "sbatch " + shell_line(array_arguments(offset, indices)) + "\n";
            awaited_.insert(fmt::format("ARRAY{}", offset));
        }
        return out + "sbatch " + shell_line(merge_arguments()) + "\n";
    }

    std::string submit() try {
        freeze_campaign(campaign_, submission_.folder);
        if (program_.parent_path() == submission_.folder) copy_file(self_, program_);
        create_directories(submission_.folder / "logs");
        write_file(submission_.folder / "shard.sh", shard_script());
        write_file(submission_.folder / "merge.sh", merge_script());

        std::vector<std::string> ids;
        for (const auto& [offset, indices] : arrays_)
            ids.push_back(record({sbatch(array_arguments(offset, indices)), false, offset}));
        const std::string merge = record({sbatch(merge_arguments()), true});
        const std::string shards =
            fmt::format("Submitted {} of {} ({}) as job {}, each with {} and a time limit of {}.\n",
                        workload_.shards.size(), count_of(options_.shards, "shard"), count_of(workload_.runs, "run"),
                        join(ids), count_of(threads_, "CPU"), slurm_time(workload_.seconds));
        return fmt::format("{}Job {} merges the shards. Logs: {}\nProgress: shoplab status {}\n",
                           ids.empty() ? "" : shards, merge, (submission_.folder / "logs").string(),
                           quote_shell(folder_.string()));
    } catch (const InputError& error) {
        if (!submission_.jobs.empty())
            throw InputError{fmt::format("{}. Some jobs are in the queue; submit again for the rest", error.what())};
        remove_all(submission_.folder);
        throw;
    }

private:
    std::string record(Submission::Job job) {
        std::string id = split(job.id, ';').front();
        submission_.jobs.push_back(std::move(job));
        submission_.save();
        awaited_.insert(id);
        return id;
    }

    /// No path stands in an #SBATCH line, whose quoting is not the shell's. Slurm would take a % or a backslash in the
    /// folder of the logs for a pattern, so there the script opens its log itself.
    std::string script_head(const std::string& job, int cpus, double seconds) const {
        const bool array = job == "shard";
        const std::string logs = submission_.folder / "logs";
        const bool by_slurm = logs.find_first_of("%\\") == std::string::npos;
        const std::string head = fmt::format(
            "#!/bin/sh\n#SBATCH --job-name={}-{}\n#SBATCH --ntasks=1\n#SBATCH --cpus-per-task={}\n#SBATCH --time={}\n"
            "#SBATCH --output={}\n#SBATCH --open-mode=append\n#SBATCH --requeue\n",
            slug(campaign_.plan.name), job, cpus, slurm_time(seconds),
            !by_slurm ? "/dev/null"
            : array   ? "shard-%A_%a.log"
                      : "merge-%j.log");
        const char* name = array ? "shard-${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" : "merge-$SLURM_JOB_ID";
        return head + (by_slurm ? "" : fmt::format("exec >>{}/\"{}.log\" 2>&1\n", quote_shell(logs), name));
    }

    std::string shard_script() const {
        std::vector<std::string> words{program_, "run", submission_.folder / "spec.yaml"};
        if (campaign_.plan.budget_scale != 1)
            words.insert(words.end(), {"--budget-scale", format_real(campaign_.plan.budget_scale)});
        if (workload_.done > 0) words.insert(words.end(), {"--skip", folder_});
        return script_head("shard", threads_, workload_.seconds) +
               fmt::format(
                   "shard=$((SLURM_ARRAY_TASK_ID + ${{1:-0}}))\n"
                   "# Parameters may name files relative to the folder of the submission.\n"
                   "cd {0} || echo \"Staying in $PWD.\" >&2\n"
                   "exec {1} \\\n  --shard \"$shard/{2}\" --out {3}\"/$shard-of-{2}\"\n",
                   quote_shell(std::filesystem::current_path().string()), shell_line(words), options_.shards,
                   quote_shell((folder_ / "shards").string()));
    }

    std::string merge_script() const {
        const double seconds = 480 + (0.002 * static_cast<double>(campaign_.plan.size())) + (0.5 * options_.shards);
        return script_head("merge", 1, seconds) + "exec " + shell_line({program_, "merge", "--out", folder_}) + "\n";
    }

    std::vector<std::string> arguments_with(const std::vector<std::string>& own) const {
        std::vector<std::string> words{"--parsable", "--chdir=" + (submission_.folder / "logs").string()};
        words.insert(words.end(), options_.sbatch_arguments.begin(), options_.sbatch_arguments.end());
        words.insert(words.end(), own.begin(), own.end());
        return words;
    }

    std::vector<std::string> array_arguments(int offset, const std::vector<int>& indices) const {
        return arguments_with(
            {"--array=" + format_ranges(indices), submission_.folder / "shard.sh", std::to_string(offset)});
    }

    /// The merge also follows jobs that failed, so that it can name what is missing.
    std::vector<std::string> merge_arguments() const {
        if (awaited_.empty()) return arguments_with({submission_.folder / "merge.sh"});
        return arguments_with({"--dependency=afterany:" + join({awaited_.begin(), awaited_.end()}, ":"),
                               submission_.folder / "merge.sh"});
    }

    const std::filesystem::path self_{"/proc/self/exe"};
    const Campaign& campaign_;
    std::filesystem::path folder_;
    const SubmitOptions& options_;
    int threads_;
    Workload workload_;
    Submission submission_;
    std::filesystem::path program_;
    std::map<int, std::vector<int>> arrays_;  ///< The indices of each, by its offset.
    std::set<std::string> awaited_;
};

/// Shards that are still in the queue are left alone, which works only while the split stays the same.
void require_same_split(const Plan& plan, const std::filesystem::path& folder, int shards,
                        const std::vector<QueuedJob>& queue) {
    const auto task = std::ranges::find_if(queue, [](const QueuedJob& job) { return job.shard > 0; });
    if (task == queue.end()) return;
    const std::string difference = task->shards != shards
                                       ? fmt::format("the number of shards is {}, not {}", shards, task->shards)
                                       : plan_difference(plan, StoreReader{folder}.last_campaign().plan);
    if (difference.empty()) return;
    throw InputError{Place::in(folder.string()),
                     fmt::format("job {} is still in the queue, and now {}; wait for it, or cancel it with scancel",
                                 task->id, difference)};
}

}  // namespace

std::string submit_campaign(const Campaign& campaign, const std::filesystem::path& folder,
                            const SubmitOptions& options) {
    const Plan& plan = campaign.plan;
    check_sbatch_arguments(options.sbatch_arguments);
    int threads = options.threads;
    for (std::size_t entry = 0; entry < plan.entries.size() && options.threads == 0; ++entry)
        threads = std::max(threads, plan.budget(0, entry).threads);
    concurrent_runs(plan, threads);
    if (!options.dry_run && !find_program("sbatch"))
        throw InputError{"sbatch is not on PATH; submit from a Slurm login node, or see the scripts with --dry-run"};

    std::optional<FolderLock> one_at_a_time;
    if (!options.dry_run) one_at_a_time.emplace(folder / "slurm");
    const std::vector<QueuedJob> queue = queued_jobs(Submission::all_in(folder));
    require_same_split(plan, folder, options.shards, queue);
    Workload workload = workload_of(campaign, folder, options.shards, threads, queue);
    const bool merge_waits = std::ranges::any_of(queue, [](const QueuedJob& job) { return job.shard == 0; });
    const bool tasks_wait = std::ranges::any_of(queue, [](const QueuedJob& job) { return job.shard > 0; });
    if (workload.shards.empty() && tasks_wait && merge_waits)
        return fmt::format("{}: all shards with runs to do are in the queue already.\n", plan.name);

    if (!options.dry_run) {
        wait_for_writer(folder);
        {
            const StoreWriter makes_it_current{folder, campaign};
        }
        gather_shards(folder);
    }
    if (workload.shards.empty() && !tasks_wait) {
        return fmt::format(
            "{}: all {} are done, so there is nothing to submit. shoplab merge --out {} writes the report.\n",
            plan.name, count_of(plan.size(), "run"), quote_shell(folder.string()));
    }
    Jobs jobs{campaign, absolute(folder), options, threads, std::move(workload), queue};
    return options.dry_run ? jobs.show() : jobs.submit();
}

}  // namespace shoplab
