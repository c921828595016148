#pragma once

#include "model/problem.hpp"

namespace shoplab::group_machines {

/// Parallel mills with re-entry and group rolling, after Yuan, Wang and Li.
Problem problem();

}  // namespace shoplab::group_machines
