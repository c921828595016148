#include "problems/flowshop/taillard_insertion.hpp"

namespace shoplab::flowshop {

TaillardInsertion::TaillardInsertion(const FlowShop& shop, TieBreak tie_break)
    : shop_{shop}, tie_break_{tie_break}, heads_(shop.steps()), tails_(shop.times().size() + shop.steps()) {}

Placement TaillardInsertion::best_position(std::span<const int> sequence, int job) {
    const std::ptrdiff_t machines = shop_.steps();
    const int count = static_cast<int>(sequence.size());
    std::fill_n(&tails_[count * machines], machines, 0);
    for (int position = count - 1; position >= 0; --position) {
        const Time* times = shop_.times_of(sequence[position]);
        Time* tails = &tails_[position * machines];
        Time tail = 0;
#pragma GCC unroll 4
        for (std::ptrdiff_t machine = machines - 1; machine >= 0; --machine) {
            tails[machine] = tail = std::max(tail, tails[machines + machine]) + times[machine];
        }
    }

    Placement best;
    std::uint64_t best_paths = 0;
    const Time* own = shop_.times_of(job);
    Time* heads = heads_.data();
    std::fill_n(heads, machines, 0);
    for (int position = 0; position <= count; ++position) {
        // After the last position no head is read again, so any job serves.
        const Time* times = position < count ? shop_.times_of(sequence[position]) : own;
        const Time* tails = &tails_[position * machines];
        Time head = 0;
        Time end = 0;
        Time makespan = 0;
        std::uint64_t paths = 0;  // The idle time plus the work, which is the same at every position.
#pragma GCC unroll 4
        for (std::ptrdiff_t machine = 0; machine < machines; ++machine) {
            const Time free = heads[machine];
            end = std::max(end, free) + own[machine];
            makespan = std::max(makespan, end + tails[machine]);
            paths += end + tails[machine];
            heads[machine] = head = std::max(head, free) + times[machine];
        }
        if (makespan < best.makespan ||
            (tie_break_ == TieBreak::idle && makespan == best.makespan && paths < best_paths)) {
            best = {position, makespan};
            best_paths = paths;
        }
    }
    return best;
}

Time TaillardInsertion::makespan(std::span<const int> sequence) {
    std::ranges::fill(heads_, 0);
    for (const int job : sequence) {
        const Time* times = shop_.times_of(job);
        Time head = 0;
        for (Time& free : heads_) free = head = std::max(head, free) + *times++;
    }
    return heads_.back();
}

}  // namespace shoplab::flowshop
