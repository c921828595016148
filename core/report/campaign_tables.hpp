#pragma once

#include <optional>

#include "analysis/scores.hpp"
#include "render/table.hpp"

namespace shoplab {

/// The configurations by ARPD, or by ARDI.
Table summary_table(const Scores& scores);

/// ARPD with the configurations one way and the groups the other, or nothing if both are too many for columns.
std::optional<Table> arpd_table(const Scores& scores, const Grouping& grouping);

/// A row for each group and configuration, with all means.
Table detail_table(const Scores& scores, const Grouping& grouping);

/// Our costs beside those that the spec cites, if any apply.
std::optional<Table> published_table(const Scores& scores);

/// With the name that Page::append() gives a table of one of several objectives. `objective` may be empty.
Table for_objective(Table table, const std::string& objective);

Table failure_table(const Results& results);
/// The runs for which is_starved() holds.
Table starved_table(const Results& results);
Table build_table(const Results& results);

/// "48 of 48 runs are done, 0 failed, 0 missing; 12 s of CPU time."
std::string describe_progress(const Results& results);

}  // namespace shoplab
