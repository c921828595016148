#pragma once

#include "render/table.hpp"
#include "spec/presentation.hpp"
#include "stats/analysis.hpp"

namespace shoplab {

/// Decimals that show differences of about `size` to three digits.
int decimals_for(double size);
int decimals_of(const stats::FactorMeans& means);

/// `published` has F values by `source`.
Table anova_table(const stats::Analysis& analysis, const PublishedValues& published);
Table means_table(const stats::Analysis& analysis);

Table friedman_table(const stats::Analysis& analysis);

/// Which terms matter, in a sentence.
std::string describe_effects(const stats::Analysis& analysis);

/// What `analyze --json` prints.
std::string analysis_to_json(const stats::Analysis& analysis);

}  // namespace shoplab
