#pragma once

#include "analysis/scores.hpp"
#include "stats/analysis.hpp"

namespace shoplab {

// Where a mean over everything misleads.

/// A significant interaction that explains much: a partial eta squared of 0.14 or more, which Cohen calls large.
struct StrongInteraction {
    stats::Term term;
    double partial_eta_sq = 0;
};

/// The strongest one. It is looked for even if the analysis has no interactions, unless the model would be huge.
std::optional<StrongInteraction> strong_interaction(const stats::Analysis& analysis);

/// A group of cases on which another configuration is significantly better than the best one overall.
struct Reversal {
    std::string group;
    std::size_t configuration = 0;
};

/// By paired t tests, with Bonferroni's correction for all groups and rivals.
std::vector<Reversal> reversals_of(const Scores& scores, std::size_t best);

}  // namespace shoplab
