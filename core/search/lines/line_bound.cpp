#include "search/lines/line_bound.hpp"

#include <numeric>

#include "search/orders/cost_bound.hpp"

namespace shoplab::sequencing {
namespace {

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
Time makespan_bound(const LineShop& shop, std::vector<Time> by_lines_used) {
    const int jobs = shop.jobs();
    const int machines = shop.machines();
    const bool blocks = shop.transfer() != Transfer::buffered;
    const std::vector<Time> least = shop.least_busy();
    std::vector<Time> as_first(jobs);  // When the job leaves the machine if it opens a line.
    std::vector<Time> earliest(jobs);  // The same, wherever it stands.
    std::vector<Time> left;
    for (int job = 0; job < jobs; ++job) left.push_back(shop.work(job));
    by_lines_used.resize(shop.useful_lines());

    for (int machine = 0; machine < machines; ++machine) {
        std::vector<Time> here;
        std::vector<Time> next;
        std::vector<Time> opening;
        for (int job = 0; job < jobs; ++job) {
            const Time time = shop.times(job)[machine];
            const Time initial = shop.busy(shop.no_job(), job)[machine];
            here.push_back(least[(job * machines) + machine]);
            next.push_back(blocks && machine + 1 < machines ? shop.times(job)[machine + 1] : 0);
            as_first[job] = std::max(as_first[job] + time, initial);
            earliest[job] = std::max(earliest[job] + time, std::min(initial, here.back()));
            opening.push_back(as_first[job] - here.back());
            left[job] -= time;
        }
        const Time load = std::accumulate(here.begin(), here.end(), Time{0});

        // Without buffers, two departures are also as far apart as the earlier job takes on the next machine. Pairing
        // both lists in sorted order gives the least sum of the greater.
        here = sorted(std::move(here));
        next = sorted(std::move(next));
        for (int rank = 0; rank < jobs; ++rank) here[rank] = std::max(here[rank], next[rank]);
        const std::vector<Time> gaps = running_sums(here);
        const std::vector<Time> heads = running_sums(sorted(as_first));
        const std::vector<Time> openings = running_sums(sorted(std::move(opening)));
        const std::vector<Time> tails = running_sums(sorted(left));
        for (int used = 1; used <= shop.useful_lines(); ++used) {
            const Time total = std::max(load + openings[used], heads[used] + gaps[jobs - used]) + tails[used];
            by_lines_used[used - 1] = std::max(by_lines_used[used - 1], (total + used - 1) / used);
        }
    }
    return std::max(std::ranges::max(earliest), std::ranges::min(by_lines_used));
}

// A job's shortest set-up counts as part of its work on a machine, which may then begin before the job is there.
Time cost_bound(const LineShop& shop, const Shop& dated) {
    const std::vector<Time> least = shop.least_busy();
    std::vector<std::vector<CostBound::Task>> tasks(shop.machines());
    std::vector<Time> earliest;
    for (int job = 0; job < shop.jobs(); ++job) {
        Time end = shop.release(job);
        Time left = shop.work(job);
        for (int machine = 0; machine < shop.machines(); ++machine) {
            const Time time = shop.times(job)[machine];
            const Time length =
                std::min(least[(job * shop.machines()) + machine], shop.busy(shop.no_job(), job)[machine]);
            end = std::max(end + time, length);
            left -= time;
            tasks[machine].push_back({job, end - length, length, left});
        }
        earliest.push_back(end);
    }
    CostBound bound{dated, std::move(earliest)};
    for (auto& each : tasks) bound.add_machine(std::move(each), shop.useful_lines());
    return bound.value();
}

}  // namespace shoplab::sequencing
