#include "cluster/submission.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "cluster/shard.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "plan/suite.hpp"

namespace shoplab {
namespace {

/// Whether a line of the queue is of the one job of a submission that has no number.
bool is_nameless_job(const Submission& submission, const Submission::Job& job, const QueueLine& line) {
    return line.command.starts_with(absolute(submission.script_of(job)).string()) &&
           std::ranges::none_of(submission.jobs, [&](const auto& known) { return known.id.number == line.number; });
}

/// The queue knows a job by its script, which is surer than what a wrapper of sbatch prints.
std::optional<JobId> find_in_queue(const Submission& submission, const std::string& cluster) try {
    for (const QueueLine& line : read_queue(cluster)) {
        if (!line.has_ended() && is_nameless_job(submission, submission.jobs.back(), line))
            return JobId{line.number, cluster};
    }
    return std::nullopt;
} catch (const std::runtime_error&) {
    return std::nullopt;
}

}  // namespace

std::filesystem::path Submission::script_of(const Job& job) const {
    return folder / (races ? "race.sh" : job.merges ? "merge.sh" : "shard.sh");
}

JobId Submission::submit(const Job& job, const std::vector<std::string>& arguments) {
    jobs.push_back(job);
    save();
    const SbatchAnswer answer = sbatch(arguments);
    std::string cluster = job.id.cluster;
    for (const JobId& candidate : answer.candidates) {
        if (!candidate.cluster.empty()) cluster = candidate.cluster;
    }
    std::optional<JobId> id = find_in_queue(*this, cluster);
    if (!id && answer.accepted && answer.candidates.size() == 1) id = {answer.candidates.front().number, cluster};
    if (!id && !answer.accepted && !answer.in_doubt) {
        jobs.pop_back();
        save();
        throw InputError{"sbatch refused the job: " + answer.text};
    }
    jobs.back().id = id.value_or(JobId{"", cluster});
    save();
    if (id) return *id;
    throw InputError{
        fmt::format("sbatch named no single job, and squeue does not show it yet; sbatch printed '{}'", answer.text)};
}

void Submission::save() const {
    Node list = Node::list();
    for (const Job& job : jobs) {
        list.push(Node::map({{"id", Node::string(job.id.number + (job.id.cluster.empty() ? "" : ";" + job.id.cluster))},
                             {"merges", Node::flag(job.merges)},
                             {"offset", Node::integer(job.offset)}}));
    }
    write_file(
        folder / "jobs.json",
        to_readable_json(Node::map({{"shards", Node::integer(shards)}, {"races", Node::flag(races)}, {"jobs", list}})));
}

std::vector<Submission> Submission::all_in(const std::filesystem::path& campaign_folder) {
    std::vector<Submission> submissions;
    for (const std::filesystem::path& path : subfolders_with(campaign_folder / "slurm", {"jobs.json"})) {
        const Node node = read_document(path / "jobs.json");
        submissions.push_back({path, static_cast<int>(node.at("shards").as_integer(1, most_shards)),
                               node.find("races") != nullptr && node.at("races").as_flag()});
        for (const Node& job : node.at("jobs").items()) {
            const std::vector<std::string> id = split(job.at("id").as_text() + ";", ';');
            submissions.back().jobs.push_back({{id.at(0), id.at(1)},
                                               job.at("merges").as_flag(),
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
    std::map<std::string, std::vector<QueueLine>> queues;  // By cluster.
    std::vector<QueuedJob> queued;
    const auto add = [&](const Submission& submission, const Submission::Job& job, const QueueLine& line) {
        const bool is_job =
            job.id.number.empty() ? is_nameless_job(submission, job, line) : line.number == job.id.number;
        const std::int64_t shard =
            job.merges || submission.races ? 0 : job.offset + parse_integer(line.task).value_or(-most_shards);
        if (!is_job || line.has_ended() || shard < 0 || shard > submission.shards) return;
        queued.push_back({{line.number, job.id.cluster},
                          static_cast<int>(shard),
                          submission.shards,
                          submission.races,
                          line.state == "RUNNING",
                          lower_case(line.state) + (line.reason == "None" ? "" : " (" + line.reason + ")")});
    };
    for (const Submission& submission : submissions) {
        for (const Submission::Job& job : submission.jobs) {
            if (!queues.contains(job.id.cluster)) queues[job.id.cluster] = read_queue(job.id.cluster);
            for (const QueueLine& line : queues[job.id.cluster]) add(submission, job, line);
        }
    }
    return queued;
}

}  // namespace shoplab
