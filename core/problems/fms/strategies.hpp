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

/// Needs all sheets of the request beforehand.
std::unique_ptr<Strategy> hcs_strategy(Ranking ranking);
std::unique_ptr<Strategy> bhcs_strategy(Ranking ranking);
std::unique_ptr<Strategy> md_bhcs_strategy(int k);

struct BeamShape {
    int width = 8;           ///< The partial solutions kept at each point of the lattice, for each kind of last pass.
    double loop_weight = 0;  ///< How much a solution's lateness counts the second passes that are still to come.
    double greed = 2;        ///< How much lateness counts against being unlike the solutions already kept.
    /// If not empty: stay within `radius` first passes of this interleaving, and never lose it.
    Encoding guide;
    int radius = 0;
};

std::unique_ptr<Strategy> beam_strategy(BeamShape shape);

}  // namespace shoplab::fms
