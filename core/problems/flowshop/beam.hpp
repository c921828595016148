#pragma once

#include "model/algorithm.hpp"

namespace shoplab::flowshop {

/// The declaration of `memory`, the cap on a beam in megabytes.
Parameter beam_memory_parameter();

Algorithm beam_algorithm();

}  // namespace shoplab::flowshop
