#pragma once

#include "problems/fms/frontier.hpp"

namespace shoplab::fms {

/// The paper's equation 2.
struct Ranking {
    double past = 0.3;
    double committed = 0.6;
    double future = 0.1;
    /// Committed work is how much an option delays the next operation, as in the authors' scheduler, and not when that
    /// begins, as in their paper.
    bool by_delay = true;
};

inline constexpr int default_k = 20;

/// These three take two passes at most. hcs needs all sheets of the request beforehand.
std::unique_ptr<Strategy> hcs_strategy(Ranking ranking);
std::unique_ptr<Strategy> bhcs_strategy(Ranking ranking);
std::unique_ptr<Strategy> md_bhcs_strategy(int k);

/// A whole solution, as a beam follows it.
struct Guide {
    Guide() = default;
    Guide(const Request& request, const Encoding& interleaving);

    std::vector<Visit> passes;
    std::vector<Job> departures;  ///< By sheet: Window::level() when it leaves.
};

struct BeamShape {
    int width = 8;  ///< The partial solutions kept for each count of passes, of those that end in a last pass and of
                    ///< the others.
    double loop_weight = 0;  ///< How much a solution's lateness counts the second passes that are still to come.
    double greed = 2;        ///< How much lateness counts against being unlike the solutions already kept.
    /// If not empty: stay within `radius` passes of this solution, and never lose it.
    Guide guide;
    int radius = 3;
    /// Without a guide: run an Escort with this load alongside, and never lose its solution. The radius holds for it
    /// only on a loop that is not simple.
    bool escorted = false;
    double load = 1.3;
};

std::unique_ptr<Strategy> beam_strategy(BeamShape shape);

}  // namespace shoplab::fms
