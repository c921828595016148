#include "tuning/space_points.hpp"

#include <algorithm>
#include <cmath>

#include "tuning/ranges.hpp"

namespace shoplab {
namespace {

Grid::Range range_of(const ParameterSpace::Dimension& dimension, const Settings& values) {
    const bool whole = dimension.type == ParameterSpace::Dimension::Type::integer;
    const double low = dimension.ends.front().number(values);
    const double high = dimension.ends.back().number(values);
    return {dimension.name, whole ? std::ceil(low) : low, whole ? std::floor(high) : high, whole,
            dimension.logarithmic};
}

}  // namespace

std::optional<Settings> point_of(const ParameterSpace& space, const std::vector<double>& shares) {
    Settings values;
    for (const std::size_t index : space.order) {
        const ParameterSpace::Dimension& dimension = space.dimensions[index];
        if (dimension.condition && !dimension.condition->holds(values)) continue;
        if (const std::size_t count = dimension.levels.size(); count > 0) {
            const auto level = static_cast<std::size_t>(shares[index] * static_cast<double>(count));
            values.set(dimension.name, dimension.levels[std::min(level, count - 1)]);
            continue;
        }
        // As in irace, a parameter does not apply if its range depends on one that does not.
        const Grid::Range range = range_of(dimension, values);
        if (std::isnan(range.low) || std::isnan(range.high)) continue;
        if (range.low > range.high || std::isinf(range.high - range.low) || (range.logarithmic && range.low <= 0))
            return std::nullopt;
        values.set(dimension.name, value_at(range, shares[index]));
    }
    if (std::ranges::any_of(space.forbidden, [&](const RExpression& rule) { return rule.holds(values); }))
        return std::nullopt;
    Settings in_order;
    for (const ParameterSpace::Dimension& dimension : space.dimensions) {
        if (const std::string* value = values.find(dimension.name)) in_order.set(dimension.name, *value);
    }
    return in_order;
}

std::vector<double> shares_of(const ParameterSpace& space, const Settings& point) {
    std::vector<double> shares;
    for (const ParameterSpace::Dimension& dimension : space.dimensions) {
        const std::string* value = point.find(dimension.name);
        if (value == nullptr) {
            shares.push_back(NAN);
        } else if (dimension.levels.empty()) {
            shares.push_back(share_of(range_of(dimension, point), *value));
        } else {
            const auto level = std::ranges::find(dimension.levels, *value) - dimension.levels.begin();
            shares.push_back((static_cast<double>(level) + 0.5) / static_cast<double>(dimension.levels.size()));
        }
    }
    return shares;
}

}  // namespace shoplab
