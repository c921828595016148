#pragma once

#include "problems/flowshop/instance.hpp"
#include "problems/flowshop/placement.hpp"
#include "search/lanes.hpp"

namespace shoplab::flowshop {

/// The insertion neighbourhood of a permutation flow shop, with one removed job in each vector lane. At position k a
/// lane holds job k or job k + 1 of the sequence, so a blend of two broadcasts does the work of a gather.
class Neighbourhood {
public:
    Neighbourhood(const FlowShop& shop, TieBreak tie_break);

    /// For each position in `from`, finds the best other position of that job, counted in the sequence without it.
    /// Moves that give more than `current.makespan` are only sure to have the right makespan, not the right tie.
    /// The sequence needs two jobs or more.
    void best_moves(const Scored& current, std::span<const int> from, std::span<Placement> moves);

    /// What the kernel reads and writes.
    struct Query {
        const FlowShop& shop;
        /// The times, twice in each word for narrow lanes: a word can be broadcast straight from memory, a half cannot.
        const std::uint32_t* words;
        std::span<const int> sequence;
        std::span<const int> from;
        std::span<Placement> moves;
        LaneScratch& scratch;
        LaneWidth width;
        bool by_idle;
        Time work;  ///< Of the jobs in the sequence.
    };

private:
    const FlowShop& shop_;
    TieBreak tie_break_;
    std::vector<std::uint32_t> narrow_words_;
    std::vector<std::uint32_t> medium_words_;
    LaneScratch scratch_;
};

}  // namespace shoplab::flowshop
