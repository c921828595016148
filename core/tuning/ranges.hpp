#pragma once

#include "spec/grid.hpp"

namespace shoplab {

// A share is a place in a range, from 0 to 1, on the scale that is sampled.

/// Real values keep the decimals that tell a thousandth of the range, or three digits on a log scale.
std::string value_at(const Grid::Range& range, double share);
double share_of(const Grid::Range& range, const std::string& value);

}  // namespace shoplab
