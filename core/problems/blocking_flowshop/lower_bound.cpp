#include <numeric>

#include "problems/blocking_flowshop/gap_bound.hpp"

namespace shoplab::blocking_flowshop {
namespace {

/// By job and machine, the least set-up plus processing time after another job.
std::vector<Time> least_busy(const Factory& factory) {
    const int jobs = factory.job_count();
    const int machines = factory.machines();
    if (jobs == 1 || !factory.has_setups()) return {factory.times(0), factory.times(jobs)};
    std::vector<Time> least(static_cast<std::size_t>(jobs) * machines, never);
    for (int previous = 0; previous < jobs; ++previous) {
        for (int job = 0; job < jobs; ++job) {
            if (job == previous) continue;
            const Time* busy = factory.busy(previous, job);
            Time* row = &least[job * machines];
            for (int machine = 0; machine < machines; ++machine) row[machine] = std::min(row[machine], busy[machine]);
        }
    }
    return least;
}

/// Entry k is the sum of the first k.
std::vector<Time> running_sums(const std::vector<Time>& values) {
    std::vector<Time> sums(values.size() + 1);
    std::partial_sum(values.begin(), values.end(), sums.begin() + 1);
    return sums;
}

std::vector<Time> sorted(std::vector<Time> values) {
    std::sort(values.begin(), values.end());
    return values;
}

}  // namespace

// A line lasts until its first job leaves a machine, then from each departure there to the next, and then for what its
// last job has left. Set-ups can make it better to leave lines empty, so every number of lines in use is bounded.
Cost Factory::compute_lower_bound() const {
    const int jobs = job_count();
    const std::vector<Time> least = least_busy(*this);
    std::vector<Time> as_first(jobs);  // When the job leaves the machine if it opens a line.
    std::vector<Time> earliest(jobs);  // The same, wherever it stands.
    std::vector<Time> left = work_;
    std::vector<Time> by_lines_used = gap_bounds(*this);

    for (int machine = 0; machine < machines_; ++machine) {
        std::vector<Time> here;
        std::vector<Time> next;
        std::vector<Time> opening;
        for (int job = 0; job < jobs; ++job) {
            const Time time = times(job)[machine];
            const Time initial = busy(no_job(), job)[machine];
            here.push_back(least[(job * machines_) + machine]);
            next.push_back(machine + 1 < machines_ ? times(job)[machine + 1] : 0);
            as_first[job] = std::max(as_first[job] + time, initial);
            earliest[job] = std::max(earliest[job] + time, std::min(initial, here.back()));
            opening.push_back(as_first[job] - here.back());
            left[job] -= time;
        }
        const Time load = std::accumulate(here.begin(), here.end(), Time{0});

        // Two departures are also as far apart as the earlier job takes on the next machine. Pairing both lists in
        // sorted order gives the least sum of the greater.
        here = sorted(std::move(here));
        next = sorted(std::move(next));
        for (int rank = 0; rank < jobs; ++rank) here[rank] = std::max(here[rank], next[rank]);
        const std::vector<Time> gaps = running_sums(here);
        const std::vector<Time> heads = running_sums(sorted(as_first));
        const std::vector<Time> openings = running_sums(sorted(std::move(opening)));
        const std::vector<Time> tails = running_sums(sorted(left));
        for (int used = 1; used <= useful_lines(); ++used) {
            const Time total = std::max(load + openings[used], heads[used] + gaps[jobs - used]) + tails[used];
            by_lines_used[used - 1] = std::max(by_lines_used[used - 1], (total + used - 1) / used);
        }
    }
    return Cost{std::max(std::ranges::max(earliest), std::ranges::min(by_lines_used))};
}

}  // namespace shoplab::blocking_flowshop
