#pragma once

#include "io/csv.hpp"

namespace shoplab {

/// Gives the columns of a table of best-known values the headings `instance`, `best_known`, `n` and `m`, where it has
/// their usual other ones. Leaves out the rows without a value.
void name_best_known_columns(Csv& table);

}  // namespace shoplab
