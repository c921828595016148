#pragma once

#include "report/scores.hpp"
#include "stats/analysis.hpp"

namespace shoplab {

/// An analysis of some of a campaign's runs.
struct Study {
    std::string title;
    std::string suffix;  ///< For file names. Empty if the campaign has one study.
    std::string introduction;
    std::optional<stats::Analysis> analysis;  ///< If there is none, the introduction says why.
};

/// One study that compares the algorithms, if there are several, and one for the factors of each algorithm. Parameters
/// of different algorithms never share a model, even if they share a name.
std::vector<Study> studies_of(const Scores& scores);

/// All configurations against the best, with the plan's configurations as treatments.
struct Recommendation {
    stats::Comparison comparison;
    std::vector<std::string> names;
    std::string block;  ///< What the blocks are, as a noun.

    std::size_t best() const { return comparison.rows.front().treatment; }
};

/// Nothing if no run has an RPD.
std::optional<Recommendation> recommend(const Scores& scores);

/// A spec that runs one configuration on the campaign's instances, with the budget that it had.
std::string spec_of(const Plan& plan, std::size_t configuration);

}  // namespace shoplab
