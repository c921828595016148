#pragma once

#include <vector>

#include "base/random.hpp"
#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// Random changes to an entry order. A run is a stretch of jobs of one family. Moving runs and their ends trades
/// set-ups against the balance of the routes. Single jobs matter most while the plant fills and drains, so the first
/// and last batches are drawn as often as all the rest.
class Moves {
public:
    explicit Moves(const Plant& plant);

    /// Makes one change, which may be none.
    void apply(std::vector<int>& order, Random& random) const;

private:
    /// The positions from `first` up to, but without, `end`.
    struct Stretch {
        int first;
        int end;
    };

    int draw_position(Random& random) const;
    int draw_near(int position, Random& random) const;
    Stretch run_at(const std::vector<int>& order, int position) const;
    Stretch draw_piece(const std::vector<int>& order, int position, Random& random) const;
    int draw_relative(const std::vector<int>& order, int position, Random& random) const;

    const Plant& plant_;
    int size_;
    int rim_;  ///< So many positions at each end count as the first and last batches.
};

}  // namespace shoplab::hybrid_flowshop
