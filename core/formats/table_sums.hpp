#pragma once

#include <span>

#include "formats/cell_value.hpp"
#include "formats/headings.hpp"

namespace shoplab {

/// A row or a column of a table, with its cells in those that hold times.
struct TableLine {
    std::string label;
    std::vector<CellValue> cells;
};

enum class Summary {
    none,
    sum,
    statistic,    ///< Such as an average.
    coincidence,  ///< It adds up, but is labelled like the others.
    doubt,        ///< It adds up, but so little does that it may be chance; or it nearly adds up.
    false_total,  ///< It is labelled as a sum, and is none.
};

/// Which lines sum up others: all before them, those since the last sum, or for a first line all after it. Sums are
/// found by their values, so that the language does not matter. A label only settles a doubt.
std::vector<Summary> find_summaries(std::span<const TableLine> lines);

}  // namespace shoplab
