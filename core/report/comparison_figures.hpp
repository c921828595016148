#pragma once

#include "analysis/profiles.hpp"
#include "render/figure.hpp"

namespace shoplab {

// The figures that papers print to compare algorithms. Each shows the best configurations where there are many, and
// gives nothing if there is nothing to compare.

std::optional<Figure> rank_figure(const Scores& scores, const Recommendation& recommendation);
std::optional<Figure> profile_figure(const Scores& scores);
std::optional<Figure> target_figure(const Scores& scores, const TraceSource& traces);
/// The pair that the spec names. Or else the best configuration against the best of up to two other algorithms, or
/// against the second best if there is only one algorithm.
std::vector<Figure> versus_figures(const Scores& scores);

}  // namespace shoplab
