#include "base/host.hpp"

#include <hwy/targets.h>
#include <tbb/info.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "base/error.hpp"
#include "base/text.hpp"

namespace shoplab {

/// Generated from the sources.
const char* library_name();

namespace {

std::string& current_build_name() {
    static std::string name = library_name();
    return name;
}

std::vector<std::string> first_words(const std::filesystem::path& path) {
    std::ifstream file{path};
    std::string line;
    std::getline(file, line);
    return words_of(line);
}

/// The quota of one group in CPUs, from cgroup v2's file or v1's two.
std::optional<int> own_quota(const std::filesystem::path& folder) {
    std::vector<std::string> words = first_words(folder / "cpu.max");
    if (words.empty()) {
        words = first_words(folder / "cpu.cfs_quota_us");
        for (const std::string& word : first_words(folder / "cpu.cfs_period_us")) words.push_back(word);
    }
    if (words.size() != 2) return std::nullopt;
    const double quota = parse_real(words[0]).value_or(0);
    const double period = parse_real(words[1]).value_or(0);
    if (quota <= 0 || period <= 0) return std::nullopt;
    return static_cast<int>(std::ceil(quota / period));
}

}  // namespace

std::string build_name() { return current_build_name(); }

void extend_build_name(const std::string& part) { current_build_name() += "+" + part; }

std::string compiler_name() {
#ifdef __clang__
    return "clang " __clang_version__;
#else
    return "g++ " __VERSION__;
#endif
}

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return name.data();
}

std::string processor_name() {
    std::ifstream file{"/proc/cpuinfo"};
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with("model name")) return std::string{trim(line.substr(line.find(':') + 1))};
    }
    return "unknown processor";
}

std::string vector_target_name() { return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()); }

void use_vector_target(const std::string& name) {
    std::vector<std::string> names;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        names.emplace_back(hwy::TargetName(target));
        if (lower_case(names.back()) != lower_case(name)) continue;
        hwy::SetSupportedTargetsForTest(target);
        return;
    }
    throw InputError{"this machine has no vector target '" + name + "'; choose from " + join(names)};
}

std::optional<int> cgroup_quota(const std::filesystem::path& root, const std::filesystem::path& group) {
    std::filesystem::path folder = root;
    std::optional<int> tightest = own_quota(folder);
    for (const auto& part : group.relative_path()) {
        const auto quota = own_quota(folder /= part);
        if (quota && (!tightest || *quota < *tightest)) tightest = quota;
    }
    return tightest;
}

std::vector<Cgroup> own_cgroups() {
    std::vector<Cgroup> cgroups;
    std::ifstream groups{"/proc/self/cgroup"};
    for (std::string line; std::getline(groups, line);) {
        const auto fields = split(line, ':');  // number:controllers:path, with no controllers in v2
        if (fields.size() < 3) continue;
        const std::string group = join({fields.begin() + 2, fields.end()}, ":");  // containerd's names have colons.
        cgroups.push_back({std::filesystem::path{"/sys/fs/cgroup"} / fields[1], group});
    }
    return cgroups;
}

int available_threads() {
    std::int64_t threads = tbb::info::default_concurrency();
    for (const auto& [root, group] : own_cgroups()) {
        if (const auto quota = cgroup_quota(root, group)) threads = std::min<std::int64_t>(threads, *quota);
    }
    for (const char* variable : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
        const char* value = std::getenv(variable);
        const std::int64_t allocated = value == nullptr ? 0 : parse_integer(value).value_or(0);
        if (allocated > 0) threads = std::min(threads, allocated);
    }
    return static_cast<int>(threads);
}

}  // namespace shoplab
