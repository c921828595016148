#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "io/node.hpp"

namespace shoplab {

/// A spec's `tune`.
struct RaceRules {
    bool by_t = false;  ///< Paired t tests, and not Friedman's.
    int first_test = 5;
    int each_test = 1;
    double confidence = 0.95;
    int survivors = 1;
    std::optional<std::int64_t> runs;   ///< The total budget, either in runs...
    std::optional<double> cpu_seconds;  ///< ...or in the sum of their time limits.
    std::optional<std::int64_t> seed;
    std::optional<int> rounds;

    static RaceRules read(const Node& node);
    Node to_node() const;
    bool has_budget() const { return runs || cpu_seconds; }
};

/// How a race has gone so far. A block is a case and a replication, and a step is the runs on one block.
struct RaceRecord {
    /// Stores keep these two by number.
    enum class Fate { alive, worse, failed, outranked };
    enum class Ending { none, decided, no_blocks, no_budget, all_failed };

    struct Entrant {
        int round = 1;
        int entered = 0;  ///< After so many steps.
        int left = 0;     ///< At this step, counted from 1.
        Fate fate = Fate::alive;
        std::vector<int> blocks;  ///< Of its runs, in ascending order; see Plan::block_of.

        bool has_run(int block) const { return std::ranges::binary_search(blocks, block); }
    };

    RaceRules rules;
    bool sampled = false;
    int steps = 0;
    int replications = 1;                ///< The spec's, or as many as the race reached.
    std::vector<Entrant> entrants;       ///< By configuration.
    std::vector<std::size_t> survivors;  ///< Best first.
    Ending ending = Ending::none;

    /// Stores hold this, so later releases must go on reading every key.
    Node to_node() const;
    static RaceRecord from_node(const Node& node);
};

}  // namespace shoplab
