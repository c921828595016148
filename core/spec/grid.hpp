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

    /// Values for a race to sample. In the points, such a parameter has the low end.
    struct Range {
        std::string name;
        double low = 0;
        double high = 0;
        bool whole = false;
        bool logarithmic = false;
        Place place;
    };

    std::vector<Point> points;         ///< The last parameter changes fastest.
    std::vector<std::string> factors;  ///< The parameters with more than one value.
    std::vector<Range> ranges;
};

/// Crosses the lists in `values`. A value may also be `{values: [...], when: {other: level}}`, which applies only where
/// the other parameter has one of those levels. `integer: [low, high]` or `real: [low, high]` in the place of `values`
/// is a range. `entry` may have the keys `paired`, lists of parameters that advance together, and `exclude`, mappings
/// that remove every combination they match. `owner` is for messages.
Grid expand_grid(const Parameters& declared, const Node& values, const Node& entry, const std::string& owner);

}  // namespace shoplab
