#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace shoplab {

// Slurm's programs, and the record in DIR/slurm/1, 2... of what was submitted for an output folder.

/// The most tasks in one job array, whose indices count from 0. Slurm's default if scontrol cannot tell.
int largest_array();
/// The same, from the output of `scontrol show config`.
int largest_array_in(const std::string& configuration);

/// Runs sbatch, and returns the job's `ID` or `ID;CLUSTER`.
std::string sbatch(const std::vector<std::string>& arguments);

struct Submission {
    struct Job {
        std::string id;  ///< As sbatch() gave it.
        bool merges = false;
        int offset = 0;  ///< An array's task does the shard of its index plus this.
    };

    std::filesystem::path folder;
    int shards = 0;
    std::vector<Job> jobs;

    void save() const;
    /// Those of an output folder, oldest first.
    static std::vector<Submission> all_in(const std::filesystem::path& campaign_folder);
    static std::filesystem::path next_folder(const std::filesystem::path& campaign_folder);
};

/// A task or merge job that waits or runs.
struct QueuedJob {
    std::string id;  ///< Of its whole array.
    int shard = 0;   ///< 0 for a merge job.
    int shards = 0;
    bool running = false;
    std::string state;  ///< Such as "pending (Priority)".
};

/// Asks squeue which jobs of the submissions have not ended. Throws if squeue fails; none if it is not installed.
std::vector<QueuedJob> queued_jobs(const std::vector<Submission>& submissions);

}  // namespace shoplab
