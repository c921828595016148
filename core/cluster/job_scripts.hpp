#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "plan/campaign.hpp"

namespace shoplab {

/// The batch scripts of one submission, and the files that they run.
class JobScripts {
public:
    /// Both paths are absolute: the campaign's output folder, and the submission's folder within it.
    JobScripts(const Campaign& campaign, std::filesystem::path output, std::filesystem::path folder);

    /// Its argument is added to the index of its task. With `skips`, it leaves out the runs of the output folder.
    std::string shard(int shards, bool skips, int cpus, std::int64_t minutes) const;
    std::string merge(std::int64_t minutes) const;
    std::string race(int cpus, std::int64_t minutes) const;

    std::filesystem::path logs() const { return folder_ / "logs"; }
    /// Copies the spec, its instances and this program, so that edits and rebuilds do not reach jobs that wait.
    void freeze() const;

private:
    std::string head(const std::string& job, int cpus, std::int64_t minutes) const;
    std::string start_of(const std::string& command) const;

    const Campaign& campaign_;
    std::filesystem::path output_;
    std::filesystem::path folder_;
    std::filesystem::path program_;
};

std::string shell_line(const std::vector<std::string>& words);

}  // namespace shoplab
