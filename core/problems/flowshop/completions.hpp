#pragma once

#include <optional>
#include <span>

#include "problems/flowshop/instance.hpp"
#include "search/lines/line_completions.hpp"

namespace shoplab::flowshop {

/// When the jobs of a fixed encoding end, also under other processing times. Plain code that does not allocate.
class Completions {
public:
    explicit Completions(const FlowShop& shop);

    /// By job, until the next call. `times` is by job and step, in ticks of which `factor` make one of the shop's.
    /// Set-ups and releases stay as they are, and the result is in the finer ticks. On one line, jobs may be missing.
    std::span<const Time> of(std::span<const int> encoding, std::span<const Time> times, Time factor);
    std::span<const Time> of(std::span<const int> encoding) { return of(encoding, shop_.times(), 1); }

private:
    struct Arrival {
        Time time;
        int position;
        int step;

        auto operator<=>(const Arrival&) const = default;
    };

    void run_stage(int step, std::span<const int> order, std::span<const Time> times);
    void run_events(std::span<const int> order, std::span<const Time> times);

    const FlowShop& shop_;
    std::optional<sequencing::LineCompletions> lines_;
    int stages_ = 0;  ///< The steps before the first machine that is visited twice.
    std::vector<std::vector<Time>> free_at_;
    std::vector<int> server_of_;
    std::vector<Arrival> arrivals_;
    std::vector<Arrival> heap_;
    std::vector<Time> completions_;
};

}  // namespace shoplab::flowshop
