#pragma once

#include "uncertainty/noise.hpp"

namespace shoplab {

// What it takes to run the plans of each flow shop under random times.

uncertainty::Operations flowshop_operations(const Instance& instance);
uncertainty::Operations blocking_operations(const Instance& instance);
uncertainty::Operations hybrid_operations(const Instance& instance);

}  // namespace shoplab
