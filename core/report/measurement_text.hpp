#pragma once

#include "model/instance.hpp"
#include "model/uncertainty.hpp"

namespace shoplab {

/// The lines of `solve` for a plan under random times, each as a key and a text.
std::vector<std::pair<std::string, std::string>> measurement_lines(const Instance& instance,
                                                                   const Measurement& measurement);

/// The same for a schedule document.
Node measurement_to_node(const Instance& instance, const Measurement& measurement);

}  // namespace shoplab
