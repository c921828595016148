#pragma once

#include "model/algorithm.hpp"
#include "search/beam_memory.hpp"

namespace shoplab::flowshop {

/// The declaration of `memory`, the cap on a beam in megabytes.
Parameter beam_memory_parameter();

/// Reads `memory` and `total_memory`.
BeamMemory beam_memory(const Settings& settings, Run& run);

Algorithm beam_algorithm();

}  // namespace shoplab::flowshop
