#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "base/clock.hpp"

namespace shoplab::fms {

/// A limit on the wall-clock time of each decision. A strategy keeps no more solutions than it affords, which it learns
/// from the decisions so far, and cuts a decision short when it is late all the same. Without a limit it costs nothing.
class DecisionLimit {
public:
    explicit DecisionLimit(double seconds = INFINITY) : seconds_{seconds} {}

    bool is_set() const { return std::isfinite(seconds_); }
    std::int64_t decisions() const { return decisions_; }
    std::int64_t overruns() const { return overruns_; }

    void begin() {
        if (is_set()) began_ = wall_clock();
    }
    /// True once so much of the time is gone that the rest is needed to close the decision.
    bool is_late() const { return is_set() && wall_clock() - began_ > late_share * seconds_; }
    /// How many solutions to keep, of the `most` that were asked for.
    int afford(int most) {
        if (!is_set()) return most;
        room_ = std::min<double>(room_, most);
        return static_cast<int>(room_);
    }
    void end() {
        if (!is_set()) return;
        const double took = wall_clock() - began_;
        decisions_ += 1;
        overruns_ += took > seconds_ ? 1 : 0;
        room_ = std::max(1.0, room_ * std::clamp(aimed_share * seconds_ / took, 0.5, 1.1));
    }

private:
    static constexpr double aimed_share = 0.5;
    static constexpr double late_share = 0.7;

    double seconds_;
    double began_ = 0;
    double room_ = 20;
    std::int64_t decisions_ = 0;
    std::int64_t overruns_ = 0;
};

}  // namespace shoplab::fms
