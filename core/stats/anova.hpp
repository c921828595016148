#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stats/least_squares.hpp"

namespace shoplab::stats {

/// A figure that cannot be computed is missing, never NaN.
struct AnovaRow {
    std::string source;  ///< A factor, `A:B`, the block's name or `Residual`.
    Term term;           ///< Empty for the last two.
    std::int64_t df = 0;
    double sum_sq = 0;
    std::optional<double> mean_sq;
    std::optional<double> f;
    std::optional<double> p;
    std::optional<double> partial_eta_sq;
    std::string remark;
};

struct LevelMean {
    std::size_t count = 0;
    double mean = 0;  ///< Adjusted for the other factors and the blocks.
    /// Half-widths: in a balanced design, two means differ significantly if their intervals do not overlap.
    std::optional<double> lsd;
    std::optional<double> hsd;
};

/// Level `second` minus level `first`.
struct Contrast {
    int first = 0;
    int second = 0;
    double difference = 0;
    std::optional<double> lsd_p;
    std::optional<double> tukey_margin;  ///< The half-width of the simultaneous interval.
    std::optional<double> tukey_p;
};

struct FactorMeans {
    std::vector<LevelMean> levels;
    std::vector<Contrast> contrasts;  ///< Every pair, unless there are more than most_paired_levels.
    bool adjusted = true;             ///< False if the factor is aliased, so that the means are plain ones.
};

inline constexpr int most_paired_levels = 20;

struct Anova {
    std::vector<AnovaRow> rows;      ///< Main effects, the block, interactions, and the residual.
    std::vector<FactorMeans> means;  ///< By factor.
    std::vector<double> residuals;

    const AnovaRow& residual() const { return rows.back(); }
};

/// Analysis of variance with type II sums of squares: each term is adjusted for all that do not contain it. The block
/// counts as containing the factors that are nested in it. Means are computed only with an `alpha` for their intervals.
/// Throws InputError if the model has over 2,000 columns.
Anova compute_anova(const Design& design, bool interactions, std::optional<double> alpha);

}  // namespace shoplab::stats
