#pragma once

#include <string_view>

#include "base/error.hpp"

namespace shoplab {

/// The value of arithmetic in n and m: numbers, + - * / ^, parentheses, min, max, sqrt and log. It may be infinite or
/// NaN. Throws InputError if `text` is no such formula.
double evaluate_formula(std::string_view text, double n, double m, const Place& place);

}  // namespace shoplab
