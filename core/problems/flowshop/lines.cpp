// The parts of FlowShop for lines, set-ups and no-wait.
#include <numeric>

#include "problems/flowshop/instance.hpp"
#include "search/lines/line.hpp"

namespace shoplab::flowshop {
namespace {

using sequencing::LineShop;

/// Without waiting, a job ends at least some time after the one before it, whatever came earlier. So the line acts as
/// one machine on which each job takes all its work, with a set-up that is negative where two jobs overlap.
std::shared_ptr<const LineShop> as_one_machine(const LineShop& shop) {
    const int jobs = shop.jobs();
    std::vector<Time> work;
    std::vector<Time> releases;
    for (int job = 0; job < jobs; ++job) {
        work.push_back(shop.work(job));
        releases.push_back(shop.release(job));
    }
    std::vector<Time> setups(static_cast<std::size_t>(jobs + 1) * (jobs + 1));
    for (int previous = 0; previous <= jobs; ++previous) {
        for (int job = 0; job < jobs; ++job) {
            const Time* before = shop.times(previous);
            const Time* own = shop.times(job);
            const Time* busy = shop.busy(previous, job);
            Time lead = 0;  // Of the previous job's end on a machine over this one's, if both start together.
            Time delay = 0;
            for (int machine = 0; machine < shop.machines(); ++machine) {
                lead += before[machine] - own[machine];
                delay = std::max(delay, lead + busy[machine]);
            }
            setups[(static_cast<std::size_t>(previous) * (jobs + 1)) + job] =
                delay - (previous < jobs ? work[previous] : 0);
        }
    }
    return std::make_shared<LineShop>(1, shop.lines(), work, std::move(setups), shop.transfer(), releases);
}

}  // namespace

void FlowShop::set_rules(LineRules rules) {
    lines_ = rules.lines;
    no_wait_ = rules.no_wait;
    if (lines_ == 1 && !no_wait_ && std::ranges::all_of(rules.setups, [](Time setup) { return setup == 0; })) return;
    line_shop_ = std::make_shared<LineShop>(steps(), lines_, times_, std::move(rules.setups),
                                            sequencing::Transfer::buffered, shop().dates.releases);
    searched_lines_ = no_wait_ ? as_one_machine(*line_shop_) : line_shop_;
}

std::shared_ptr<const LineShop> FlowShop::line_shop() const {
    if (line_shop_) return line_shop_;
    return std::make_shared<LineShop>(steps(), 1, times_, std::vector<Time>{}, sequencing::Transfer::buffered,
                                      shop().dates.releases);
}

Encoding FlowShop::encode_order(const std::vector<int>& order) const {
    return lines_ == 1 ? order : spread_over_lines(*searched_lines_, order).encoding();
}

Schedule FlowShop::decode_lines(const Encoding& encoding) const {
    sequencing::require_lineup(encoding, job_count(), lines_);
    Schedule schedule;
    schedule.reserve(times_.size());
    std::vector<Time> free(steps());
    int line = 0;
    int previous = job_count();
    for (const int job : encoding) {
        const int before = std::exchange(previous, job);
        if (job == job_count()) {
            ++line;
            std::ranges::fill(free, 0);
            continue;
        }
        Time arrival = shop().dates.release(job);
        Time ahead = 0;
        for (int step = 0; no_wait_ && step < steps(); ahead += time(job, step++))
            arrival = std::max(arrival, free[step] + setup(before, job, step) - ahead);
        for (int step = 0; step < steps(); ++step) {
            const Time start = std::max(arrival, free[step] + setup(before, job, step));
            arrival = free[step] = start + time(job, step);
            schedule.push_back({job, step, route_[step], line, start, arrival});
            if (has_setups()) schedule.back().setup = setup(before, job, step);
        }
    }
    return schedule;
}

}  // namespace shoplab::flowshop
