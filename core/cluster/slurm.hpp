#pragma once

#include <string>
#include <vector>

#include "cluster/sbatch_options.hpp"

namespace shoplab {

// Slurm's programs. An empty `cluster` is the local one.

/// The most tasks in one job array, whose indices count from 0. Slurm's default if scontrol cannot tell.
int largest_array(const std::string& cluster);
/// The same, from the output of `scontrol show config`.
int largest_array_in(const std::string& configuration);

struct Partition {
    std::string name;
    std::int64_t most_minutes = no_time_limit;
};

/// The one with the least MaxTime among `names`, which have commas between them; the default one if there are none.
Partition tightest_partition(const std::string& cluster, const std::string& names);

struct JobId {
    std::string number;
    std::string cluster;

    bool operator==(const JobId&) const = default;
};

struct SbatchAnswer {
    bool accepted = false;
    /// Whether a job may exist although sbatch failed, as when the controller's reply was lost.
    bool in_doubt = false;
    /// Those that its output may mean. A site's wrapper can print numbers too.
    std::vector<JobId> candidates;
    std::string text;  ///< What it printed, for a message.
};

SbatchAnswer sbatch(const std::vector<std::string>& arguments);

/// A job or task of this user that Slurm still knows.
struct QueueLine {
    std::string number;  ///< Of its whole array.
    std::string task;
    std::string state;
    std::string reason;
    std::string command;

    bool has_ended() const;
};

/// Throws if squeue fails or is not installed.
std::vector<QueueLine> read_queue(const std::string& cluster);

}  // namespace shoplab
