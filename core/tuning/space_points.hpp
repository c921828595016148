#pragma once

#include "external/parameter_space.hpp"

namespace shoplab {

/// The parameters that apply, with their values, at a share from 0 to 1 of each dimension. Nothing if that combination
/// is forbidden, or leaves a dependent range empty.
std::optional<Settings> point_of(const ParameterSpace& space, const std::vector<double>& shares);

/// The inverse. A dimension that does not apply has NaN.
std::vector<double> shares_of(const ParameterSpace& space, const Settings& point);

}  // namespace shoplab
