#include "cluster/slurm.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "base/log.hpp"
#include "base/text.hpp"
#include "cluster/shard.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "io/process.hpp"
#include "plan/suite.hpp"

namespace shoplab {
namespace {

struct Answer {
    int status = 0;
    std::string output;
    std::string errors;
};

Answer ask(const std::filesystem::path& program, const std::vector<std::string>& arguments) {
    const TemporaryFolder streams;
    const int status = ChildProcess{{program, arguments, {}, streams.path() / "out", streams.path() / "err"}}.wait();
    return {status, read_text(streams.path() / "out"), one_line(trim(read_text(streams.path() / "err")))};
}

/// The number after `name` and an equals sign.
std::optional<std::int64_t> setting(const std::string& text, const std::string& name) {
    const std::size_t at = text.find(name);
    const std::size_t first = at == std::string::npos ? at : text.find_first_not_of(" =", at + name.size());
    if (first == std::string::npos) return std::nullopt;
    return parse_integer(text.substr(first, text.find_first_not_of("0123456789", first) - first));
}

/// The lines of squeue for this user: array or job id, task, state, reason.
std::vector<std::vector<std::string>> read_queue(const std::filesystem::path& squeue, const std::string& cluster) {
    std::vector<std::string> arguments{
        "--noheader", "--all", "--array", "--states=all", fmt::format("--user={}", getuid()), "--format=%F|%K|%T|%r"};
    if (!cluster.empty()) arguments.push_back("--clusters=" + cluster);
    const Answer answer = ask(squeue, arguments);
    if (answer.status != 0) throw std::runtime_error{"squeue failed: " + answer.errors};
    // A job that is completing has had its signal, and does no more runs.
    static const std::set<std::string> ended{"BOOT_FAIL", "CANCELLED", "COMPLETED", "COMPLETING",    "DEADLINE",
                                             "FAILED",    "NODE_FAIL", "PREEMPTED", "OUT_OF_MEMORY", "TIMEOUT"};
    std::vector<std::vector<std::string>> lines;
    for (const std::string& line : split(answer.output, '\n')) {
        std::vector<std::string> fields = split(trim(line), '|');
        if (fields.size() >= 4 && !ended.contains(fields[2])) lines.push_back(std::move(fields));
    }
    return lines;
}

}  // namespace

int largest_array() {
    const auto scontrol = find_program("scontrol");
    return largest_array_in(scontrol ? ask(*scontrol, {"show", "config"}).output : "");
}

int largest_array_in(const std::string& configuration) {
    const std::int64_t size = setting(configuration, "MaxArraySize").value_or(1001);
    return static_cast<int>(
        std::min<std::int64_t>({size, setting(configuration, "max_array_tasks").value_or(size), most_shards + 1}));
}

std::string sbatch(const std::vector<std::string>& arguments) {
    const Answer answer = ask(find_program("sbatch").value(), arguments);
    if (answer.status != 0) throw InputError{"sbatch refused the job: " + answer.errors};
    if (!answer.errors.empty()) log_warning(answer.errors);
    // Some sites print a notice first.
    const std::vector<std::string> words = words_of(answer.output);
    if (words.empty() || !parse_integer(split(words.back(), ';').front()))
        throw InputError{fmt::format("sbatch named no job; it printed '{}'", shorten(trim(answer.output), 200))};
    return words.back();
}

void Submission::save() const {
    Node list = Node::list();
    for (const Job& job : jobs) {
        list.push(Node::map(
            {{"id", Node::string(job.id)}, {"merges", Node::flag(job.merges)}, {"offset", Node::integer(job.offset)}}));
    }
    write_file(folder / "jobs.json", to_readable_json(Node::map({{"shards", Node::integer(shards)}, {"jobs", list}})));
}

std::vector<Submission> Submission::all_in(const std::filesystem::path& campaign_folder) {
    std::vector<Submission> submissions;
    for (const std::filesystem::path& path : subfolders_with(campaign_folder / "slurm", {"jobs.json"})) {
        const Node node = read_document(path / "jobs.json");
        submissions.push_back({path, static_cast<int>(node.at("shards").as_integer(1, most_shards))});
        for (const Node& job : node.at("jobs").items()) {
            submissions.back().jobs.push_back({job.at("id").as_name(), job.at("merges").as_flag(),
                                               static_cast<int>(job.at("offset").as_integer(0, most_shards))});
        }
    }
    return submissions;
}

std::filesystem::path Submission::next_folder(const std::filesystem::path& campaign_folder) {
    std::int64_t last = 0;
    for (const std::filesystem::path& path : subfolders_with(campaign_folder / "slurm", {"."}))
        last = std::max(last, parse_integer(path.filename().string()).value_or(0));
    return campaign_folder / "slurm" / std::to_string(last + 1);
}

std::vector<QueuedJob> queued_jobs(const std::vector<Submission>& submissions) {
    const auto squeue = find_program("squeue");
    if (!squeue) return {};
    std::map<std::string, std::vector<std::vector<std::string>>> queues;  // By cluster.
    std::vector<QueuedJob> queued;
    for (const Submission& submission : submissions) {
        for (const Submission::Job& job : submission.jobs) {
            const std::vector<std::string> id = split(job.id, ';');
            const std::string cluster = id.size() > 1 ? id[1] : "";
            if (!queues.contains(cluster)) queues[cluster] = read_queue(*squeue, cluster);
            for (const std::vector<std::string>& line : queues[cluster]) {
                const std::int64_t shard = job.merges ? 0 : job.offset + parse_integer(line[1]).value_or(-most_shards);
                if (line[0] != id[0] || shard < 0 || shard > submission.shards) continue;
                queued.push_back({id[0], static_cast<int>(shard), submission.shards, line[2] == "RUNNING",
                                  lower_case(line[2]) + (line[3] == "None" ? "" : " (" + line[3] + ")")});
            }
        }
    }
    return queued;
}

}  // namespace shoplab
