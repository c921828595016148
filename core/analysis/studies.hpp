#pragma once

#include "analysis/scores.hpp"
#include "stats/analysis.hpp"

namespace shoplab {

/// An analysis of some of a campaign's runs.
struct Study {
    std::optional<std::size_t> entry;  ///< The algorithm whose factors it studies. Without one it compares algorithms.
    bool unchecked = false;            ///< Some of that algorithm's costs are bare ones.
    bool best_only = false;            ///< Each algorithm enters with its best configuration alone.
    std::size_t observations = 0;
    bool by_means = false;      ///< An observation is a configuration's mean, and no run...
    std::size_t cases = 0;      ///< ...over so many cases.
    bool has_unseeded = false;  ///< Some configuration has one run per case.
    std::optional<stats::Analysis> analysis;
    std::string refusal;  ///< The error, if there are enough observations and still no analysis.
};

/// All configurations against the best, with the plan's configurations as treatments.
struct Recommendation {
    stats::Comparison comparison;
    bool by_seed = false;  ///< The blocks are seeds, and not cases.
    stats::CompleteBlocks table;

    std::size_t best() const { return comparison.rows.front().treatment; }
};

/// Nothing if no run has a deviation.
std::optional<Recommendation> recommend(const Scores& scores);

/// One study that compares the algorithms, if there are several, and one for the factors of each algorithm. Parameters
/// of different algorithms never share a model, even if they share a name.
std::vector<Study> studies_of(const Scores& scores, const std::optional<Recommendation>& recommendation);

}  // namespace shoplab
