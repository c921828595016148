#include "io/process_name.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "base/host.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

/// The fields of a name, between tabs.
enum NameField { host_field, number_field, space_field, birth_field, name_fields };

std::string first_line_of(const std::string& path) {
    std::string line;
    std::getline(std::ifstream{path}, line);
    return line;
}

/// Within this, a process number means one thing: a boot of a host, and a container on it. Empty if it is unknown.
std::string number_space() {
    std::error_code error;
    const std::string container = std::filesystem::read_symlink("/proc/self/ns/pid", error).string();
    const std::string boot = first_line_of("/proc/sys/kernel/random/boot_id");
    return error || boot.empty() ? "" : boot + container;
}

/// When the process began, "ended" for a zombie, or "" if /proc does not say. See proc(5).
std::string birth_of(std::int64_t process) {
    constexpr std::size_t start_time = 19;  // Counted from the state, which follows the command's name.
    const std::string line = first_line_of(fmt::format("/proc/{}/stat", process));
    const std::vector<std::string> fields = words_of(line.substr(line.rfind(')') + 1));
    return fields.size() <= start_time ? "" : fields[0] == "Z" ? "ended" : fields[start_time];
}

}  // namespace

std::string own_process_name() {
    return fmt::format("{}\t{}\t{}\t{}\n", one_line(host_name()), getpid(), number_space(), birth_of(getpid()));
}

std::optional<bool> is_process_alive(const std::string& name) {
    const std::vector<std::string> fields = split(name, '\t');
    if (fields.size() < name_fields || fields[host_field] != host_name() || fields[space_field].empty() ||
        fields[space_field] != number_space())
        return std::nullopt;
    const std::int64_t process = parse_integer(fields[number_field]).value_or(0);
    if (process <= 0) return std::nullopt;
    if (kill(static_cast<pid_t>(process), 0) != 0 && errno == ESRCH) return false;
    const std::string birth = birth_of(process);
    return birth.empty() ? std::nullopt : std::optional{birth == trim(fields[birth_field])};
}

std::string describe_process(const std::string& name) {
    const std::vector<std::string> fields = split(name, '\t');
    if (fields.size() < name_fields) return "an unknown process";
    return one_line(fmt::format("process {} on {}", fields[number_field], fields[host_field]));
}

}  // namespace shoplab
