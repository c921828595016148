#include "search/lines/line_completions.hpp"

namespace shoplab::sequencing {

LineCompletions::LineCompletions(const LineShop& shop, bool no_wait)
    : shop_{shop}, no_wait_{no_wait}, free_(shop.machines()), completions_(shop.jobs()) {}

std::span<const Time> LineCompletions::of(std::span<const int> encoding, std::span<const Time> times, Time factor) {
    const int machines = shop_.machines();
    const Transfer transfer = shop_.transfer();
    int previous = shop_.no_job();
    for (const int job : encoding) {
        if (previous == shop_.no_job()) std::ranges::fill(free_, 0);
        if (job != shop_.no_job()) {
            const Time* own = &times[static_cast<std::size_t>(job) * machines];
            const auto ready = [&](int machine) {
                return free_[machine] + (shop_.has_setups() ? factor * shop_.setup(previous, job, machine) : 0);
            };
            Time now = factor * shop_.release(job);
            Time ahead = 0;
            for (int machine = 0; no_wait_ && machine < machines; ahead += own[machine++])
                now = std::max(now, ready(machine) - ahead);
            for (int machine = 0; machine < machines; ++machine) {
                now = std::max(now, ready(machine)) + own[machine];
                if (transfer != Transfer::buffered && machine + 1 < machines)
                    now = std::max(now, transfer == Transfer::after_setup ? ready(machine + 1) : free_[machine + 1]);
                free_[machine] = now;
            }
            completions_[job] = now;
        }
        previous = job;
    }
    return completions_;
}

}  // namespace shoplab::sequencing
