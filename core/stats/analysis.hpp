#pragma once

#include "stats/anova.hpp"
#include "stats/comparison.hpp"
#include "stats/residual_check.hpp"

namespace shoplab::stats {

/// The rank tests of one factor, on its levels' means within each complete block.
struct FactorRanks {
    Friedman friedman;
    std::size_t blocks = 0;
    PairFamily family;
    std::vector<PairTest> pairs;  ///< In the order of FactorMeans::contrasts.
};

/// All that is said of one design.
struct Analysis {
    Design design;
    double alpha = 0.05;
    Anova anova;
    std::optional<ResidualCheck> check;             ///< Unless the residuals are all 0.
    std::vector<std::optional<FactorRanks>> ranks;  ///< By factor.
    /// The combinations of the factors that are not nested in the blocks, and their comparison.
    std::optional<Factor> treatments;
    std::optional<Comparison> comparison;
    std::vector<std::string> notes;  ///< What a reader of the ANOVA table must know.

    Analysis(Design observations, bool interactions, double level);

    bool has_rank_tests() const;
};

}  // namespace shoplab::stats
