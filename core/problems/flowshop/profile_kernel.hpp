#pragma once

#include "problems/flowshop/beam_tree.hpp"

namespace shoplab::flowshop {

/// What a node of the profile beam has been charged.
struct ProfileCosts {
    float sunk = 0;           ///< Weighted idle time, less prices, plus the outlook of the side that rests.
    float outlook = 0;        ///< Of the side that grows.
    float other_outlook = 0;  ///< Of the side that rests.
};

/// A level of the profile beam, as its kernel reads it. Machines are in the order of the side that grows. A word holds
/// a number of 16 bits twice, so that it can be broadcast straight from memory.
struct ProfileLevel {
    /// A node's runs of numbers are padded to a multiple of this.
    static constexpr int machine_group = 16;

    /// Weights are in 65536ths of the matching unit below.
    struct Words {
        std::uint32_t target;
        std::uint32_t shortfall_weight;  ///< For (8 * shortfall)^2 / 65536.
        std::uint32_t probe_time;
        std::uint32_t probe_weight;
    };

    int machines = 0;
    int row = 0;  ///< The machines with their padding.
    int columns = 0;
    bool backward = false;
    const std::uint16_t* times = nullptr;  ///< By group of 32 columns, machine and column.
    const float* prices = nullptr;         ///< By column.
    /// Three rows for each node: each machine's bound, its end on the side that grows, and its end on the other side.
    /// The padding of the bounds is negative.
    const std::int32_t* nodes = nullptr;
    const ProfileCosts* costs = nullptr;
    const std::uint32_t* open = nullptr;
    const float* idle_weights = nullptr;  ///< A row.
    const Words* words = nullptr;         ///< By machine.
    float shortfall_unit = 0;
    float probe_unit = 0;
    float magnification = 1;  ///< How far a mean of idle times may be scaled up and still fit 16 bits.
    float balance = 0;
    float softness = 1;
    float peak = 0;
    std::int32_t base = 0;    ///< Near the greatest bounds, and taken off them so that ranks stay small.
    std::int32_t cutoff = 0;  ///< Children with a bound that reaches it are dropped.
};

/// Ranks the children of the nodes from `first` to before `last`, one in each lane, and appends those below
/// `threshold` in order of node and column. The soft maximum of the bounds is exact for a node and linear for its
/// children. The width of a vector changes nothing.
void expand_profiles(const ProfileLevel& level, int first, int last, float threshold, std::vector<BeamChild>& children);

}  // namespace shoplab::flowshop
