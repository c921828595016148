#pragma once

// blossom.cpp is compiled as C++17, so this header must stay C++17 and include nothing of the project.

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace shoplab::group_machines {

struct Edge {
    int one = 0;
    int other = 0;
    std::int64_t weight = 0;
};

/// Prices are in this fraction of a unit of weight.
inline constexpr std::int64_t price_scale = 4;

/// A solution of the dual of the matching problem. An edge is covered if the prices of its ends, and of the blossoms
/// that hold both, add up to its weight. No matching of covered edges weighs more than total().
struct Prices {
    /// An odd set of nodes: those at positions `begin` to `end` - 1 of `order`.
    struct Blossom {
        int begin = 0;
        int end = 0;
        std::int64_t price = 0;
    };

    std::vector<std::int64_t> nodes;
    std::vector<int> order;
    std::vector<Blossom> blossoms;  ///< By `begin`, and outer ones before those that they hold.

    std::int64_t total() const;
};

struct PricedMatching {
    std::vector<int> mates;  ///< -1 for a node without one.
    std::int64_t weight = 0;
    Prices prices;  ///< They cover the given edges, and their total is the weight.
};

/// A matching of the greatest weight, by LEMON's blossom algorithm. `give_up` is called once for every
/// `reads_per_call` looks at an edge; if it returns true, there is no result.
std::optional<PricedMatching> heaviest_matching(int nodes, const std::vector<Edge>& edges,
                                                const std::function<bool()>& give_up);
inline constexpr int reads_per_call = 2048;

}  // namespace shoplab::group_machines
