#include "cluster/slurm.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "base/log.hpp"
#include "base/text.hpp"
#include "cluster/shard.hpp"
#include "io/file.hpp"
#include "io/process.hpp"

namespace shoplab {
namespace {

struct Answer {
    int status = 0;
    std::string output;
    std::string errors;
};

Answer ask(const std::string& name, const std::vector<std::string>& arguments, const std::vector<std::string>& hidden) {
    const auto program = find_program(name);
    if (!program) return {127, "", "it is not on PATH"};
    const TemporaryFolder streams;
    const std::filesystem::path out = streams.path() / "out";
    const std::filesystem::path err = streams.path() / "err";
    const int status =
        ChildProcess{{.program = *program, .arguments = arguments, .output = out, .errors = err, .hidden = hidden}}
            .wait();
    return {status, read_bytes(out), one_line(trim(read_bytes(err)))};
}

/// Without the user's variables, which would filter the answer or send the question elsewhere.
Answer inquire(const std::string& name, const std::string& cluster, std::vector<std::string> arguments) {
    if (!cluster.empty()) arguments.insert(arguments.begin(), "--clusters=" + cluster);
    return ask(name, arguments, {"SQUEUE_", "SCONTROL_", "SLURM_CLUSTERS="});
}

/// The number after `name` and an equals sign.
std::optional<std::int64_t> setting(const std::string& text, const std::string& name) {
    const std::size_t at = text.find(name);
    const std::size_t first = at == std::string::npos ? at : text.find_first_not_of(" =", at + name.size());
    if (first == std::string::npos) return std::nullopt;
    return parse_integer(text.substr(first, text.find_first_not_of("0123456789", first) - first));
}

/// Slurm's own sentence is the surer sign, so bare numbers count only without one.
std::vector<JobId> jobs_named_in(const std::string& output) {
    std::vector<JobId> said;
    std::vector<JobId> bare;
    const auto add = [](std::vector<JobId>& list, const JobId& job) {
        if (parse_integer(job.number).value_or(0) > 0 && std::ranges::count(list, job) == 0) list.push_back(job);
    };
    for (const std::string& line : split(output, '\n')) {
        const std::vector<std::string> words = words_of(line);
        if (line.starts_with("Submitted batch job ") && words.size() > 3)
            add(said, {words[3], words.size() > 6 && words[5] == "cluster" ? words[6] : ""});
        const std::vector<std::string> parts = split(trim(line), ';');
        if (words.size() == 1 && parts.size() <= 2) add(bare, {parts[0], parts.size() > 1 ? parts[1] : ""});
    }
    return said.empty() ? bare : said;
}

}  // namespace

int largest_array(const std::string& cluster) {
    return largest_array_in(inquire("scontrol", cluster, {"show", "config"}).output);
}

int largest_array_in(const std::string& configuration) {
    const std::int64_t size = setting(configuration, "MaxArraySize").value_or(1001);
    return static_cast<int>(
        std::min<std::int64_t>({size, setting(configuration, "max_array_tasks").value_or(size), most_shards + 1}));
}

Partition tightest_partition(const std::string& cluster, const std::string& names) {
    const std::vector<std::string> wanted = split(names, ',');
    Partition tightest;
    std::string name;
    bool is_default = false;
    // For each partition, Default comes between PartitionName and MaxTime.
    for (const std::string& word : words_of(inquire("scontrol", cluster, {"show", "partition"}).output)) {
        const std::string value = word.substr(word.find('=') + 1);
        if (word.starts_with("PartitionName=")) name = value;
        if (word.starts_with("Default=")) is_default = value == "YES";
        if (!word.starts_with("MaxTime=") || !(names.empty() ? is_default : std::ranges::count(wanted, name) > 0))
            continue;
        const std::int64_t minutes = parse_slurm_minutes(value).value_or(no_time_limit);
        if (minutes <= tightest.most_minutes) tightest = {name, minutes};
    }
    return tightest;
}

SbatchAnswer sbatch(const std::vector<std::string>& arguments) {
    const Answer answer = ask("sbatch", arguments, {"SBATCH_ARRAY_INX=", "SBATCH_WAIT="});
    const bool accepted = answer.status == 0;
    if (accepted && !answer.errors.empty()) log_warning(answer.errors);
    const std::vector<JobId> candidates = jobs_named_in(answer.output);
    return {accepted,
            !accepted &&
                (answer.status > 128 || answer.errors.find("timed out") != std::string::npos || !candidates.empty()),
            candidates, accepted ? shorten(one_line(trim(answer.output)), 200) : answer.errors};
}

// COMPLETING is not among these: such a task may still write, and may be about to be requeued.
bool QueueLine::has_ended() const {
    static const std::set<std::string> ended{"BOOT_FAIL", "CANCELLED", "COMPLETED",     "DEADLINE", "FAILED",
                                             "NODE_FAIL", "PREEMPTED", "OUT_OF_MEMORY", "TIMEOUT"};
    return ended.contains(state);
}

std::vector<QueueLine> read_queue(const std::string& cluster) {
    const Answer answer = inquire("squeue", cluster,
                                  {"--noheader", "--all", "--array", "--states=all", fmt::format("--user={}", getuid()),
                                   "--format=%F|%K|%T|%r|%o"});
    if (answer.status != 0) throw std::runtime_error{"squeue failed: " + answer.errors};
    std::vector<QueueLine> lines;
    for (const std::string& line : split(answer.output, '\n')) {
        const std::vector<std::string> fields = split(trim(line), '|');
        if (fields.size() >= 4)
            lines.push_back(
                {fields[0], fields[1], fields[2], fields[3], join({fields.begin() + 4, fields.end()}, "|")});
    }
    return lines;
}

}  // namespace shoplab
