#pragma once

#include "io/csv.hpp"
#include "stats/design.hpp"

namespace shoplab {

/// The design in some columns of a table. Each combination of the columns `blocks`, which may be none, is a block. Rows
/// of averages, and rows whose response is missing or not finite, are left out with a warning. An empty cell of a
/// factor means that it does not apply.
stats::Design read_design(Csv table, const std::string& response, const std::vector<std::string>& factors,
                          const std::vector<std::string>& blocks, std::vector<std::string>& warnings);

/// For a table with a column of results for each level of a factor, which is called `column`. These are `levels`, or if
/// that is empty all columns of numbers that are no blocks. Without `blocks`, each row is one.
stats::Design read_wide_design(Csv table, const std::vector<std::string>& levels, std::vector<std::string> blocks,
                               std::vector<std::string>& warnings);

}  // namespace shoplab
