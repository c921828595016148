#include "problems/blocking_flowshop/instance.hpp"

#include <bit>
#include <numeric>

#include "base/hash.hpp"
#include "base/text.hpp"
#include "problems/blocking_flowshop/line.hpp"

namespace shoplab::blocking_flowshop {
namespace {

std::string hash_times(const std::vector<Time>& times) {
    static_assert(std::endian::native == std::endian::little, "digests must be the same on every platform");
    return hash_text({reinterpret_cast<const char*>(times.data()), times.size() * sizeof(Time)});
}

Node setups_to_node(const Factory& factory, int machine) {
    const auto after = [&](int previous) {
        Node row = Node::list();
        for (int job = 0; job < factory.job_count(); ++job)
            row.push(Node::time(factory.setup(previous, job, machine), factory.shop().scale));
        return row;
    };
    Node between = Node::list();
    for (int previous = 0; previous < factory.job_count(); ++previous) between.push(after(previous));
    Node setups = Node::map({{"initial", after(factory.no_job())}});
    setups.add("between", std::move(between));
    return setups;
}

}  // namespace

Factory::Factory(Shop shop, std::vector<Time> times, std::vector<Time> setups, Transfer transfer)
    : Instance{std::move(shop)}, machines_{machine_count()}, times_{std::move(times)}, busy_{std::move(setups)} {
    times_.resize(times_.size() + machines_);
    for (int job = 0; job < job_count(); ++job)
        total_work_ += work_.emplace_back(std::accumulate(this->times(job), this->times(job + 1), Time{0}));

    std::vector<Time> longest(machines_);
    for (std::size_t table = 0; table < busy_.size(); table += times_.size()) {
        for (std::size_t row = 0; row < times_.size(); row += machines_) {
            for (int machine = 0; machine < machines_; ++machine) {
                longest[machine] = std::max(longest[machine], busy_[table + row + machine]);
                busy_[table + row + machine] += times_[row + machine];
            }
        }
    }
    const Time longest_setup = std::ranges::max(longest);
    if (longest_setup > 0) transfer_ = transfer;
    if (longest_setup == 0) busy_ = std::vector<Time>{times_};
    table_size_ = longest_setup == 0 ? 0 : times_.size();
    longest_delay_ =
        std::ranges::max(work_) +
        (transfer_ == Transfer::after_setup ? std::accumulate(longest.begin(), longest.end(), Time{0}) : longest_setup);
}

Node Factory::to_node() const {
    Node jobs = Node::list();
    for (int job = 0; job < job_count(); ++job) {
        Node processing = Node::list();
        for (int machine = 0; machine < machines_; ++machine)
            processing.push(Node::time(times(job)[machine], shop().scale));
        jobs.push(Node::map({{"name", Node::string(shop().jobs[job])}, {"processing", processing}}));
    }
    Node document = Node::map({{"problem", Node::string("blocking-flowshop")},
                               {"lines", Node::integer(lines())},
                               {"machines", Node::strings(names_of(shop().machines))}});
    document.add("jobs", std::move(jobs));
    if (!has_setups()) return document;
    Node setups = Node::map();
    for (int machine = 0; machine < machines_; ++machine)
        setups.add(shop().machines[machine].name, setups_to_node(*this, machine));
    document.add("setups", std::move(setups));
    return document;
}

std::string Factory::digest() const {
    // Names hold no control characters, so these separators cannot be mistaken.
    return hash_text(join({std::to_string(lines()), std::to_string(shop().scale.decimals), join(shop().jobs, "\t"),
                           join(names_of(shop().machines), "\t"), hash_times(times_), hash_times(busy_)},
                          "\n") +
                     (transfer_ == Transfer::after_setup ? "\nafter-setup" : ""));
}

Encoding Lineup::encoding() const {
    int no_job = 0;
    for (const Sequence& line : lines) no_job += static_cast<int>(line.size());
    Encoding encoding;
    for (const Sequence& line : lines) {
        if (!line.empty() && !encoding.empty()) encoding.push_back(no_job);
        encoding.insert(encoding.end(), line.begin(), line.end());
    }
    return encoding;
}

Encoding Factory::encode_order(const std::vector<int>& order) const {
    Lines all{*this};
    for (const int job : order) all.first_to_finish(job).append(job);
    return all.plan().encoding();
}

Schedule Factory::decode(const Encoding& encoding) const {
    Encoding jobs = encoding;
    if (std::cmp_greater_equal(std::erase(jobs, no_job()), lines()))
        throw std::invalid_argument{"the solution has too many lines"};
    require_permutation(jobs, job_count());

    Schedule schedule;
    schedule.reserve(jobs.size() * machines_);
    std::vector<Time> free(machines_ + 1);
    int line = 0;
    int previous = no_job();
    for (const int job : encoding) {
        if (job == no_job()) {
            ++line;
            std::ranges::fill(free, 0);
        }
        Time arrival = 0;
        for (int machine = 0; machine < machines_ && job != no_job(); ++machine) {
            const Time change = setup(previous, job, machine);
            const Time start = std::max(free[machine] + change, arrival);
            const Time end = start + times(job)[machine];
            const bool waits = transfer_ == Transfer::after_setup && machine + 1 < machines_;
            arrival = free[machine] =
                std::max(end, free[machine + 1] + (waits ? setup(previous, job, machine + 1) : 0));
            schedule.push_back({job, machine, machine, line, start, end, change, arrival});
        }
        previous = job;
    }
    return schedule;
}

}  // namespace shoplab::blocking_flowshop
