#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cluster/slurm.hpp"

namespace shoplab {

/// The record, in DIR/slurm/1, 2..., of what one call of submit gave to Slurm.
struct Submission {
    struct Job {
        JobId id;  ///< Without a number if sbatch did not tell it. The job is then known by its script.
        bool merges = false;
        int offset = 0;  ///< An array's task does the shard of its index plus this.
    };

    std::filesystem::path folder;
    int shards = 0;
    bool races = false;  ///< If so, it has one job, which is no array.
    std::vector<Job> jobs;

    std::filesystem::path script_of(const Job& job) const;
    /// Calls sbatch and records the job. The record comes first, so that no job is ever in the queue without one.
    /// Throws InputError if the job is refused, or if its number cannot be found out.
    JobId submit(const Job& job, const std::vector<std::string>& arguments);

    /// Those of an output folder, oldest first.
    static std::vector<Submission> all_in(const std::filesystem::path& campaign_folder);
    static std::filesystem::path next_folder(const std::filesystem::path& campaign_folder);

private:
    void save() const;
};

/// A task, merge or race that waits or runs.
struct QueuedJob {
    JobId id;       ///< Of its whole array.
    int shard = 0;  ///< 0 for a merge or a race.
    int shards = 0;
    bool races = false;
    bool running = false;
    std::string state;  ///< Such as "pending (Priority)".
};

/// Asks squeue which jobs of the submissions have not ended. Throws if it cannot tell.
std::vector<QueuedJob> queued_jobs(const std::vector<Submission>& submissions);

}  // namespace shoplab
