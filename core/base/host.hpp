#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace shoplab {

/// The version and a digest of the library's sources, such as `0.1.0+3fa1c09e77b2`.
std::string build_name();
/// Appends a part to that name. Call it before any thread starts.
void extend_build_name(const std::string& part);
std::string compiler_name();
std::string host_name();
std::string processor_name();
/// The vector instruction set that the kernels use here, such as AVX2.
std::string vector_target_name();

/// Restricts the kernels to the instruction set of this name. Throws InputError if this processor or build lacks it.
void use_vector_target(const std::string& name);

/// The threads that this process can keep busy: the least of its CPU affinity, its cgroup's quota and its Slurm
/// allocation. oneTBB knows only of the first.
int available_threads();

/// A control group, and the mount point of its hierarchy.
struct Cgroup {
    std::filesystem::path root;
    std::filesystem::path group;
};

/// Those that this process belongs to.
std::vector<Cgroup> own_cgroups();

/// The tightest CPU quota, rounded up, of the cgroup `group` under the mount point `root` and of its ancestors.
std::optional<int> cgroup_quota(const std::filesystem::path& root, const std::filesystem::path& group);

}  // namespace shoplab
