#include "cluster/submit.hpp"

#include <fmt/format.h>

#include <set>

#include "base/log.hpp"
#include "base/text.hpp"
#include "cluster/job_scripts.hpp"
#include "cluster/merge.hpp"
#include "cluster/shard.hpp"
#include "cluster/work_left.hpp"
#include "io/file.hpp"
#include "io/process.hpp"
#include "render/escape.hpp"
#include "store/store_reader.hpp"
#include "store/store_writer.hpp"

namespace shoplab {
namespace {

/// One call of submit. It holds the right to submit for the output folder, and knows what is in the queue for it.
class Submitter {
public:
    Submitter(const Campaign& campaign, const std::filesystem::path& folder, const SubmitOptions& options)
        : campaign_{campaign},
          plan_{campaign.plan},
          folder_{absolute(folder)},
          options_{options},
          user_{options.sbatch_arguments},
          cpus_{cpus_of_a_task()},
          cluster_{user_.text("clusters")} {
        concurrent_runs(plan_, cpus_);
        if (!options.dry_run && !find_program("sbatch"))
            throw InputError{
                "sbatch is not on PATH; submit from a Slurm login node, or see the scripts with --dry-run"};
        if (!options.dry_run) one_at_a_time_.emplace(folder_ / "slurm");
        if (!options.dry_run || find_program("squeue")) queue_ = queued_jobs(Submission::all_in(folder_));
        submission_ = {Submission::next_folder(folder_), options.shards};
        scripts_.emplace(campaign_, folder_, submission_.folder);
        // A job can wait only for jobs of its own cluster.
        if (!queue_.empty() && has_choice_of_clusters()) cluster_ = queue_.front().id.cluster;
        partition_ = tightest_partition(first_cluster(), user_.text("partition"));
    }

    std::string submit_shards() {
        require_same_split();
        WorkLeft left{campaign_, folder_, cpus_};
        const ShardWork work = left.split(options_.shards, queue_);
        const bool merge_waits = std::ranges::any_of(queue_, [](const QueuedJob& job) { return job.shard == 0; });
        const bool tasks_wait = std::ranges::any_of(queue_, [](const QueuedJob& job) { return job.shard > 0; });
        if (work.shards.empty() && tasks_wait && merge_waits)
            return fmt::format("{}: all shards with runs to do are in the queue already.\n", plan_.name);
        if (work.minutes > partition_.most_minutes && !user_.find("time")) refuse_long_shards(work, left);
        if (!options_.dry_run) gather_earlier_runs();
        if (work.shards.empty() && !tasks_wait) {
            return fmt::format(
                "{}: all {} are done, so there is nothing to submit. shoplab merge --out {} writes the report.\n",
                plan_.name, count_of(plan_.size(), "run"), quote_shell(folder_.string()));
        }

        const std::string settings = describe_settings(work.minutes);
        begin(
            {{"shard.sh", scripts_->shard(options_.shards, work.done > 0, cpus_, work.minutes)},
             {"merge.sh", scripts_->merge(std::min(merge_minutes(plan_, options_.shards), partition_.most_minutes))}});
        const std::vector<std::string> arrays = send_arrays(work.shards);
        // The merge also follows jobs that failed, so that it can name what is missing.
        std::set<std::string> awaited{arrays.begin(), arrays.end()};
        for (const QueuedJob& job : queue_) awaited.insert(job.id.number);
        const std::string merge = send({.merges = true}, {after({awaited.begin(), awaited.end()})});
        if (options_.dry_run) return transcript_ + "# Each task runs with " + settings + ".\n";
        const std::string shards =
            fmt::format("Submitted {} of {} ({}) as job {}, each with {}.\n", work.shards.size(),
                        count_of(options_.shards, "shard"), count_of(work.runs, "run"), join(arrays), settings);
        return (arrays.empty() ? "" : shards) + "Job " + merge + " merges the shards. " + where_to_look();
    }

    std::string submit_race() {
        if (!queue_.empty() && queue_.front().races)
            return fmt::format("{}: the race is in the queue already, as job {}.\n", plan_.name,
                               queue_.front().id.number);
        if (!queue_.empty()) refuse_for(queue_.front(), "a race needs the folder to itself");
        submission_.races = true;
        std::int64_t minutes = race_minutes(campaign_, cpus_);
        if (minutes > partition_.most_minutes && !user_.find("time")) {
            log_warning(fmt::format("the race may need {}, but {}; if it is cut off, the same command resumes it",
                                    format_slurm_minutes(minutes), describe_limit()));
            minutes = partition_.most_minutes;
        }
        const std::string settings = describe_settings(minutes);
        begin({{"race.sh", scripts_->race(cpus_, minutes)}});
        const std::string job = send({}, {});
        if (options_.dry_run) return transcript_ + "# It runs with " + settings + ".\n";
        return fmt::format("Submitted the race as job {}, with {}.\n{}", job, settings, where_to_look());
    }

private:
    int cpus_of_a_task() const {
        if (const auto own = parse_integer(user_.text("cpus-per-task")))
            return static_cast<int>(std::clamp<std::int64_t>(*own, 1, 1 << 16));
        int cpus = options_.threads;
        for (std::size_t entry = 0; entry < plan_.entries.size() && options_.threads == 0; ++entry)
            cpus = std::max(cpus, plan_.budget(0, entry).threads);
        return cpus;
    }

    bool has_choice_of_clusters() const {
        return user_.text("clusters") == "all" || user_.text("clusters").find(',') != std::string::npos;
    }

    /// scontrol takes only one.
    std::string first_cluster() const { return cluster_ == "all" ? "" : cluster_.substr(0, cluster_.find(',')); }

    [[noreturn]] void refuse_for(const QueuedJob& job, const std::string& why) const {
        throw InputError{Place::in(folder_.string()),
                         fmt::format("job {} is still in the queue, and {}; wait for it, or cancel it with scancel",
                                     job.id.number, why)};
    }

    /// Shards that are still in the queue are left alone, which works only while the split stays the same.
    void require_same_split() const {
        if (!queue_.empty() && queue_.front().races) refuse_for(queue_.front(), "it is a race");
        const auto task = std::ranges::find_if(queue_, [](const QueuedJob& job) { return job.shard > 0; });
        if (task == queue_.end()) return;
        const std::string difference =
            task->shards != options_.shards
                ? fmt::format("the number of shards is {}, not {}", options_.shards, task->shards)
                : plan_difference(plan_, StoreReader{folder_}.last_campaign().plan);
        if (!difference.empty()) refuse_for(*task, "now " + difference);
    }

    std::string describe_limit() const {
        return fmt::format("the partition {} allows {}", partition_.name,
                           format_slurm_minutes(partition_.most_minutes));
    }

    /// Slurm would take such a job, and leave it pending for good.
    [[noreturn]] void refuse_long_shards(const ShardWork& work, WorkLeft& left) const {
        const std::optional<int> enough = left.shards_within(partition_.most_minutes);
        throw InputError{
            fmt::format("a shard may need {}, but {}; {}, or add '-- --time={}' and submit again for what is left",
                        format_slurm_minutes(work.minutes), describe_limit(),
                        enough ? fmt::format("--shards {} would fit", *enough)
                               : "one run may need more, so choose another partition",
                        format_slurm_minutes(partition_.most_minutes))};
    }

    void gather_earlier_runs() const {
        wait_for_writer(folder_);
        {
            const StoreWriter makes_it_current{folder_, campaign_};
        }
        gather_shards(folder_);
    }

    /// What holds after the user's flags and variables. Warns of a time limit that will not do.
    std::string describe_settings(std::int64_t minutes) const {
        const auto from = [&](const char* name) {
            const auto value = user_.find(name);
            return value ? " (from " + value->source + ")" : "";
        };
        const std::int64_t limit = parse_slurm_minutes(user_.text("time")).value_or(minutes);
        if (limit > partition_.most_minutes)
            log_warning("the time limit is too long, as " + describe_limit() + "; the jobs may wait for good");
        if (limit < minutes) {
            log_warning(fmt::format("the work may need {}; if it is cut off, submit again for what is left",
                                    format_slurm_minutes(minutes)));
        }
        std::string text = fmt::format("{}{} and a time limit of {}{}", count_of(cpus_, "CPU"), from("cpus-per-task"),
                                       format_slurm_minutes(limit), from("time"));
        const std::string partition = user_.find("partition") ? user_.text("partition") : partition_.name;
        if (!partition.empty()) text += ", in the partition " + one_line(partition) + from("partition");
        if (!cluster_.empty()) text += ", on the cluster " + one_line(cluster_) + from("clusters");
        if (user_.find("no-requeue")) text += ", never requeued" + from("no-requeue");
        if (options_.at_once > 0) text += fmt::format(", at most {} at once", options_.at_once);
        return text;
    }

    std::string where_to_look() const {
        const auto output = user_.find("output");
        return fmt::format("Logs: {}{}\nProgress: shoplab status {}\n",
                           (output ? scripts_->logs() / output->text : scripts_->logs()).string(),
                           output ? " (from " + output->source + ")" : "", quote_shell(folder_.string()));
    }

    void begin(const std::vector<std::pair<std::string, std::string>>& scripts) try {
        if (!options_.dry_run) scripts_->freeze();
        for (const auto& [name, text] : scripts) {
            transcript_ += fmt::format("# {}\n{}\n", name, text);
            if (!options_.dry_run) write_file(submission_.folder / name, text);
        }
        transcript_ += "# Submitted with\n";
    } catch (const InputError&) {
        remove_all(submission_.folder);
        throw;
    }

    static std::string after(const std::vector<std::string>& jobs) {
        return jobs.empty() ? "" : "--dependency=afterany:" + join(jobs, ":");
    }

    /// Slurm's limit on tasks at once holds within an array, so under one the arrays follow each other.
    std::vector<std::string> send_arrays(const std::vector<int>& shards) {
        const int width = largest_array(first_cluster());
        if (width < 1) throw InputError{"this cluster allows no job arrays: its MaxArraySize is 0"};
        std::map<int, std::vector<int>> arrays;  // The indices of each, by its offset.
        for (const int shard : shards) arrays[shard / width * width].push_back(shard % width);
        std::set<std::string> earlier;
        for (const QueuedJob& job : queue_) {
            if (job.shard > 0) earlier.insert(job.id.number);
        }
        const bool limited = options_.at_once > 0;
        std::vector<std::string> numbers;
        for (const auto& [offset, indices] : arrays) {
            numbers.push_back(send({.offset = offset}, {limited ? after({earlier.begin(), earlier.end()}) : "",
                                                        "--array=" + format_ranges(indices) +
                                                            (limited ? fmt::format("%{}", options_.at_once) : "")}));
            earlier = {numbers.back()};
        }
        return numbers;
    }

    /// Returns the job's number. Empty `flags` are left out.
    std::string send(Submission::Job job, const std::vector<std::string>& flags) try {
        std::vector<std::string> words{"--parsable", "--chdir=" + scripts_->logs().string()};
        words.insert(words.end(), user_.words().begin(), user_.words().end());
        if (has_choice_of_clusters()) words.push_back("--clusters=" + cluster_);
        std::ranges::copy_if(flags, std::back_inserter(words), [](const std::string& flag) { return !flag.empty(); });
        words.push_back(submission_.script_of(job));
        if (!job.merges && !submission_.races) words.push_back(std::to_string(job.offset));
        transcript_ += "sbatch " + shell_line(words) + "\n";
        if (options_.dry_run) return fmt::format("ARRAY{}", job.offset);
        job.id.cluster = cluster_;
        const JobId id = submission_.submit(job, words);
        cluster_ = id.cluster;
        return id.number;
    } catch (const InputError& error) {
        if (!submission_.jobs.empty()) {
            throw InputError{
                fmt::format("{}. Some jobs may be in the queue; the same command submits only the rest", error.what())};
        }
        remove_all(submission_.folder);
        throw;
    }

    const Campaign& campaign_;
    const Plan& plan_;
    std::filesystem::path folder_;
    const SubmitOptions& options_;
    SbatchOptions user_;
    int cpus_;
    std::string cluster_;
    std::optional<FolderLock> one_at_a_time_;
    std::vector<QueuedJob> queue_;
    Submission submission_;
    std::optional<JobScripts> scripts_;
    Partition partition_;
    std::string transcript_;  ///< What a dry run shows.
};

}  // namespace

std::string submit_campaign(const Campaign& campaign, const std::filesystem::path& folder,
                            const SubmitOptions& options) {
    return Submitter{campaign, folder, options}.submit_shards();
}

std::string submit_race(const Campaign& campaign, const std::filesystem::path& folder, const SubmitOptions& options) {
    return Submitter{campaign, folder, options}.submit_race();
}

}  // namespace shoplab
