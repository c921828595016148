#pragma once

#include <numeric>

#include "base/random.hpp"
#include "io/document.hpp"
#include "problems/group_machines/instance.hpp"
#include "problems/group_machines/problem.hpp"
#include "support/support.hpp"

namespace shoplab::group_machines {

using Mills = std::shared_ptr<const MillInstance>;

inline bool carry_on() { return false; }

inline Mills mills_of(const Node& document) {
    return std::dynamic_pointer_cast<const MillInstance>(problem().read(document, {}));
}

inline Mills mills_of(const Jobs& jobs, int mills) {
    return std::make_shared<MillInstance>(numbered_names("J", static_cast<int>(jobs.size())), jobs, mills);
}

inline Mills example(const std::string& name) {
    return mills_of(read_document(testing::source_path("instances/examples/" + name + ".yaml")));
}

inline Mills generated(int jobs, int mills, int pattern, std::uint64_t seed) {
    Settings settings;
    settings.set("jobs", std::to_string(jobs));
    settings.set("machines", std::to_string(mills));
    settings.set("pattern", std::to_string(pattern));
    return mills_of(problem().generate(settings, seed));
}

inline Outcome solve(const MillInstance& instance, const std::string& algorithm, std::int64_t iterations,
                     const std::string& settings = "{}") {
    static const Problem mills = problem();
    return testing::solve(mills, instance, algorithm, {.budget = {.iterations = iterations}}, settings);
}

/// Jobs of one of seven kinds, by `kind` modulo 7.
inline Jobs random_jobs(int count, int kind, Random& random) {
    struct Ranges {
        int least_pass, most_pass, least_wait, most_wait;
    };
    const std::vector<Ranges> kinds{{5, 50, 5, 25},
                                    {5, 50, 5, 50},
                                    {5, 50, 50, 75},  // The paper's three.
                                    {5, 9, 0, 4},     // No pair fits.
                                    {2, 3, 2, 3},     // Times tie.
                                    {0, 2, 0, 2},     // Times are zero.
                                    {1, 1'000'000'000, 1, 2'000'000'000}};
    const auto [least_pass, most_pass, least_wait, most_wait] = kinds[kind % kinds.size()];
    Jobs jobs(count);
    for (Job& job : jobs) {
        job = {random.between(least_pass, most_pass), random.between(least_wait, most_wait),
               random.between(least_pass, most_pass)};
    }
    return jobs;
}

/// The end of a pair that starts at 0, from the order of its passes and not from saving(); never if it does not fit.
inline Time plain_pair_end(const Job& leader, const Job& follower) {
    const Time leader_returns = leader.first + leader.wait;
    const Time leader_ends = leader_returns + leader.second;
    const Time first_ends = std::max(leader.first + follower.first, leader_ends - follower.wait);
    return first_ends <= leader_returns ? first_ends + follower.wait + follower.second : never;
}

/// Tries every pairing with every choice of mills.
inline Time brute_force(const Jobs& jobs, int mills) {
    std::vector<Time> loads(mills);
    Time best = never;
    const std::function<void(std::vector<int>)> extend = [&](std::vector<int> left) {
        if (std::ranges::max(loads) >= best) return;
        if (left.empty()) best = std::ranges::max(loads);
        if (left.empty()) return;
        const Job job = jobs[left.back()];
        left.pop_back();
        const auto on_each_mill = [&](Time length, const std::vector<int>& rest) {
            for (Time& load : loads) {
                load += length;
                extend(rest);
                load -= length;
                if (load == 0) break;  // The other empty mills would give the same.
            }
        };
        on_each_mill(job.first + job.wait + job.second, left);
        for (const int other : left) {
            std::vector<int> rest = left;
            std::erase(rest, other);
            const Time length = std::min(plain_pair_end(job, jobs[other]), plain_pair_end(jobs[other], job));
            if (length != never) on_each_mill(length, rest);
        }
    };
    std::vector<int> all(jobs.size());
    std::iota(all.begin(), all.end(), 0);
    extend(all);
    return best;
}

}  // namespace shoplab::group_machines
