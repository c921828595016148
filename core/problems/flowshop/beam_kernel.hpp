#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "problems/flowshop/beam_tree.hpp"

namespace shoplab::flowshop {

/// The nodes of one level and the table of their jobs. Real is float where every time is exact in it, else double.
template <class Real>
struct BeamLevel {
    int machines = 0;
    int columns = 0;
    const Real* times = nullptr;  ///< By machine and column.
    /// Four runs of a number per machine for each node: when the prefix ends, how long the suffix takes from that
    /// machine on, the prefix's work and the suffix's work.
    const Real* nodes = nullptr;
    const std::uint32_t* open = nullptr;  ///< For each node, a bit per column: the jobs that it has not placed.
    const Real* loads = nullptr;          ///< By machine.
    Real incumbent = 0;                   ///< Children whose bound reaches it are dropped.
    /// A child's rank is (bound - base) + idle_weight * W, where W sums idle time / length over the machines of its
    /// prefix and suffix.
    Real base = 0;
    Real idle_weight = 0;
    std::optional<bool> backward;  ///< If given, all nodes branch on that side.
};

/// Scores the children of the nodes from `first` to before `last`, one child in each vector lane. By default a node
/// branches on the side with fewer children below the incumbent, or else with the greater sum of bounds. Appends the
/// children that rank below `threshold`, in order of node and column. Returns how many there were of any rank.
std::size_t expand_nodes(const BeamLevel<float>& level, int first, int last, float threshold,
                         std::vector<BeamChild>& children);
std::size_t expand_nodes(const BeamLevel<double>& level, int first, int last, float threshold,
                         std::vector<BeamChild>& children);

}  // namespace shoplab::flowshop
