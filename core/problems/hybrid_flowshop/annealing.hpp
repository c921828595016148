#pragma once

#include "model/algorithm.hpp"

namespace shoplab::hybrid_flowshop {

/// `auto`: repeated annealing over runs of one family and single jobs, from the best start of the published rules.
Algorithm auto_algorithm();

}  // namespace shoplab::hybrid_flowshop
