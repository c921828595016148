#pragma once

#include <optional>

#include "analysis/scores.hpp"
#include "render/table.hpp"

namespace shoplab {

/// The configurations by ARPD.
Table summary_table(const Scores& scores);

/// ARPD with the configurations one way and the groups the other, or nothing if both are too many for columns.
std::optional<Table> arpd_table(const Scores& scores, const Grouping& grouping);

/// A row for each group and configuration, with all means.
Table detail_table(const Scores& scores, const Grouping& grouping);

/// Our makespans beside those that the spec cites, if any apply.
std::optional<Table> published_table(const Scores& scores);

Table failure_table(const Results& results);
Table build_table(const Results& results);

/// "48 of 48 runs are done, 0 failed, 0 missing; 12 s of CPU time."
std::string describe_progress(const Results& results);

}  // namespace shoplab
