#include "base/memory_limit.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "base/host.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

std::optional<std::int64_t> positive_variable(const char* name) {
    const char* text = std::getenv(name);
    const std::int64_t value = text == nullptr ? 0 : parse_integer(text).value_or(0);
    return value > 0 && value < INT32_MAX ? std::optional{value} : std::nullopt;
}

}  // namespace

std::optional<std::int64_t> cgroup_memory(const std::filesystem::path& root, const std::filesystem::path& group) {
    std::optional<std::int64_t> tightest;
    const auto read_limits = [&](const std::filesystem::path& folder) {
        // Two files of cgroup v2, which say "max" for no limit, and that of v1.
        for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
            std::int64_t limit = 0;
            std::ifstream{folder / name} >> limit;
            if (limit > 0) tightest = std::min(limit, tightest.value_or(limit));
        }
    };
    std::filesystem::path folder = root;
    read_limits(folder);
    for (const auto& part : group.relative_path()) read_limits(folder /= part);
    return tightest;
}

std::optional<std::int64_t> slurm_memory() {
    constexpr std::int64_t mebibyte = 1 << 20;
    if (const auto per_node = positive_variable("SLURM_MEM_PER_NODE")) return *per_node * mebibyte;
    const auto per_cpu = positive_variable("SLURM_MEM_PER_CPU");
    if (!per_cpu) return std::nullopt;
    const std::int64_t cpus =
        positive_variable("SLURM_CPUS_PER_TASK").value_or(positive_variable("SLURM_CPUS_ON_NODE").value_or(1));
    return std::min(*per_cpu * cpus, INT64_MAX / mebibyte) * mebibyte;
}

std::int64_t available_memory() {
    std::int64_t bytes = std::int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGESIZE);
    for (const auto& [root, group] : own_cgroups()) bytes = std::min(bytes, cgroup_memory(root, group).value_or(bytes));
    return std::min(bytes, slurm_memory().value_or(bytes));
}

}  // namespace shoplab
