#pragma once

#include <string>
#include <vector>

#include "model/parameter.hpp"

namespace shoplab {

/// The combinations of a mapping of parameters to values.
struct Grid {
    struct Point {
        Settings settings;  ///< Every declared parameter.
        Settings given;     ///< Those that the spec names and that apply here.
    };

    std::vector<Point> points;         ///< The last parameter changes fastest.
    std::vector<std::string> factors;  ///< The parameters with more than one value.
};

/// Crosses the lists in `values`. A value may also be `{values: [...], when: {other: level}}`, which applies only where
/// the other parameter has one of those levels. `entry` may have the keys `paired`, lists of parameters that advance
/// together, and `exclude`, mappings that remove every combination they match. `owner` is for messages.
Grid expand_grid(const Parameters& declared, const Node& values, const Node& entry, const std::string& owner);

}  // namespace shoplab
