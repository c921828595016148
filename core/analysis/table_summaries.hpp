#pragma once

#include "io/csv.hpp"

namespace shoplab {

/// Removes the rows of a table of results that average or sum up others, and returns their lines. `keys` are the
/// columns that say what a row is, the first `blocks` of them blocks; `values` are those with the results.
std::vector<int> drop_summary_rows(Csv& table, const std::vector<std::size_t>& keys, std::size_t blocks,
                                   const std::vector<std::size_t>& values);

}  // namespace shoplab
