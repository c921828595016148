#pragma once

#include <span>

#include "search/lines/line_shop.hpp"

namespace shoplab::sequencing {

/// When the jobs of a fixed plan end under other processing times. Plain code that does not allocate.
class LineCompletions {
public:
    /// With `no_wait`, the shop must be buffered, and each step starts when the one before ends.
    explicit LineCompletions(const LineShop& shop, bool no_wait = false);

    /// By job, until the next call. `encoding` is a Lineup's, and `times` is by job and machine, in ticks of which
    /// `factor` make one of the shop's. Set-ups and releases stay as they are, and the result is in the finer ticks.
    std::span<const Time> of(std::span<const int> encoding, std::span<const Time> times, Time factor);

private:
    const LineShop& shop_;
    bool no_wait_;
    std::vector<Time> free_;
    std::vector<Time> completions_;
};

}  // namespace shoplab::sequencing
