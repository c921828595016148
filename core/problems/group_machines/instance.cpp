#include "problems/group_machines/instance.hpp"

#include <fmt/format.h>

#include <numeric>

#include "problems/group_machines/matching.hpp"

namespace shoplab::group_machines {

MillInstance::MillInstance(std::vector<std::string> names, Jobs jobs, int mills, TimeScale scale)
    : Instance{{std::move(names), {{"mill", mills}}, scale}}, jobs_{std::move(jobs)} {
    for (const Job& job : jobs_) {
        total_length_ += job.length();
        longest_ = std::max(longest_, job.length());
        grain_ = std::gcd(std::gcd(grain_, job.first), std::gcd(job.wait, job.second));
    }
    grain_ = std::max<Time>(grain_, 1);
}

Time MillInstance::bound_from_saving(Time most_saving) const {
    const auto divide_up = [](Time total, Time parts) { return (total + parts - 1) / parts; };
    const Time share = divide_up(total_length_ - most_saving, machine_count());
    return std::max(longest_, divide_up(share, grain_) * grain_);
}

Cost MillInstance::compute_lower_bound() const { return Cost{bound_from_saving(bound_saving(jobs_))}; }

Encoding MillInstance::encode(const Sequences& sequences) const {
    Encoding encoding;
    for (int mill = 0; mill < machine_count(); ++mill) {
        if (mill > 0) encoding.push_back(job_count() + mill - 1);
        if (mill < std::ssize(sequences))
            encoding.insert(encoding.end(), sequences[mill].begin(), sequences[mill].end());
    }
    return encoding;
}

Sequences MillInstance::sequences(const Encoding& encoding) const {
    require_permutation(encoding, job_count() + machine_count() - 1);
    Sequences sequences(1);
    for (const int entry : encoding) {
        if (entry < job_count()) {
            sequences.back().push_back(entry);
        } else {
            sequences.emplace_back();
        }
    }
    return sequences;
}

Time MillInstance::makespan(const Sequences& sequences) const {
    Time makespan = 0;
    for (const auto& sequence : sequences) {
        Rolling mill;
        for (const int job : sequence) mill.add(jobs_.data(), job);
        makespan = std::max(makespan, mill.length);
    }
    return makespan;
}

Schedule MillInstance::decode(const Encoding& encoding) const {
    Schedule schedule;
    int unit = 0;
    for (const auto& sequence : sequences(encoding)) {
        Rolling mill;
        for (const int job : sequence) {
            mill.add(jobs_.data(), job);
            const Time start = mill.length - jobs_[job].length();
            schedule.push_back({job, 0, 0, unit, start, start + jobs_[job].first});
            schedule.push_back({job, 1, 0, unit, mill.length - jobs_[job].second, mill.length});
        }
        ++unit;
    }
    return schedule;
}

Encoding MillInstance::encode_order(const std::vector<int>& order) const {
    require_permutation(order, jobs_.size());
    Sequences sequences(useful_mills());
    std::vector<Rolling> mills(sequences.size());
    for (const int job : order) {
        std::size_t chosen = 0;
        Rolling best{never};
        for (std::size_t mill = 0; mill < mills.size(); ++mill) {
            Rolling extended = mills[mill];
            extended.add(jobs_.data(), job);
            if (extended.length >= best.length) continue;
            best = extended;
            chosen = mill;
        }
        mills[chosen] = best;
        sequences[chosen].push_back(job);
    }
    return encode(sequences);
}

Node MillInstance::to_node() const {
    const TimeScale scale = shop().scale;
    Node jobs = Node::list();
    for (int job = 0; job < job_count(); ++job) {
        jobs.push(Node::map({{"name", Node::string(shop().jobs[job])},
                             {"first", Node::time(jobs_[job].first, scale)},
                             {"wait", Node::time(jobs_[job].wait, scale)},
                             {"second", Node::time(jobs_[job].second, scale)}}));
    }
    return Node::map(
        {{"problem", Node::string("group-machines")}, {"machines", Node::integer(machine_count())}, {"jobs", jobs}});
}

InstancePointer read_instance(const Node& document) {
    document.allow_keys({"problem", "machines", "jobs"});
    const auto mills = static_cast<int>(document.at("machines").as_integer(1, most_mills));
    const Node& entries = document.at("jobs");
    if (entries.items().size() > most_jobs) {
        entries.fail(fmt::format("there are {} jobs, and the limit is {}", entries.items().size(), most_jobs));
    }
    std::vector<Decimal> times;
    for (const Node& entry : entries.items()) {
        entry.allow_keys({"name", "first", "wait", "second"});
        for (const char* key : {"first", "wait", "second"}) times.push_back(entry.at(key).as_time());
    }
    TimeScale scale;
    const std::vector<Time> ticks = to_ticks(times, scale, entries.place());
    Jobs jobs;
    for (std::size_t at = 0; at < ticks.size(); at += 3) jobs.push_back({ticks[at], ticks[at + 1], ticks[at + 2]});
    return std::make_shared<MillInstance>(read_names(entries, "J", "job"), std::move(jobs), mills, scale);
}

}  // namespace shoplab::group_machines
