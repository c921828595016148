#pragma once

#include "base/random.hpp"
#include "problems/flowshop/loop_insertion.hpp"
#include "problems/flowshop/neighbourhood.hpp"
#include "problems/flowshop/taillard_insertion.hpp"

namespace shoplab::flowshop {

/// The variant of iterated greedy. The defaults are those of Ruiz and Stützle (2007).
struct GreedyRules {
    int destruction = 4;
    double temperature = 0.4;     ///< In tenths of the mean processing time.
    bool search_partial = false;  ///< Also improve the sequence before the removed jobs go back.
    // These two apply to the permutation flow shop only.
    TieBreak tie_break = TieBreak::first;
    bool steepest =
        false;  ///< Take the best move of a block of jobs, or else one that changes nothing in the makespan.

    double absolute_temperature(const FlowShop& shop) const {
        return temperature * static_cast<double>(shop.total_work()) / (10 * static_cast<double>(shop.times().size()));
    }
};

/// Iterated greedy's moves in a permutation flow shop, on the vector kernel.
class PlainMoves {
public:
    using State = Scored;

    PlainMoves(const FlowShop& shop, const GreedyRules& rules, Run& run);

    bool cycle(Scored& state, Random& random);
    /// Moves single jobs until none improves or time is out.
    void improve(Scored& state, Random& random);

private:
    void take_first_moves(Scored& state, Random& random);
    void take_best_moves(Scored& state, Random& random);
    /// Scores the moves of `jobs`, and leaves their positions in from_.
    std::span<const Placement> score(const Scored& state, std::span<const int> jobs);

    GreedyRules rules_;
    Run& run_;
    TaillardInsertion insertion_;
    Neighbourhood neighbourhood_;
    Sequence removed_;
    Sequence order_;
    std::vector<int> position_of_;
    std::array<int, lane_block> from_{};
    std::array<Placement, lane_block> moves_{};
};

/// Iterated greedy's moves in a shop with servers or loops.
class LoopMoves {
public:
    using State = Scored;

    LoopMoves(const FlowShop& shop, const GreedyRules& rules, Run& run);

    bool cycle(Scored& state, Random& random);
    void improve(Scored& state, Random& random);

private:
    GreedyRules rules_;
    Run& run_;
    LoopInsertion insertion_;
    Sequence removed_;
    Sequence order_;
};

}  // namespace shoplab::flowshop
