#pragma once

#include "render/table.hpp"
#include "spec/presentation.hpp"
#include "stats/analysis.hpp"

namespace shoplab {

/// `published` has F values by `source`.
Table anova_table(const stats::Analysis& analysis, const PublishedValues& published);
Table means_table(const stats::Analysis& analysis);
Table contrast_table(const stats::Analysis& analysis);
Table friedman_table(const stats::Analysis& analysis);

/// `names` has the treatments' names, and `offset` is added to their means.
Table comparison_table(const stats::Comparison& comparison, const std::vector<std::string>& names,
                       const std::string& response, double offset, double alpha);

/// Which terms matter, in a sentence.
std::string describe_effects(const stats::Analysis& analysis);
/// Which treatments cannot be told from the best, in a sentence. `block` is a noun such as "instance".
std::string describe_ties(const stats::Comparison& comparison, const std::vector<std::string>& names,
                          const std::string& block, double alpha);

/// What `analyze --json` prints.
std::string analysis_to_json(const stats::Analysis& analysis);

}  // namespace shoplab
