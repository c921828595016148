#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace shoplab {

/// The bytes that this process may use: the least of the machine's memory, its cgroup's limit and its Slurm allocation.
std::int64_t available_memory();

/// The tightest memory limit, in bytes, of the cgroup `group` under the mount point `root` and of its ancestors.
std::optional<std::int64_t> cgroup_memory(const std::filesystem::path& root, const std::filesystem::path& group);

/// The bytes that Slurm's variables give to this task; nothing outside a job, or if it has the whole node's memory.
std::optional<std::int64_t> slurm_memory();

}  // namespace shoplab
