#pragma once

#include "model/algorithm.hpp"

namespace shoplab::blocking_flowshop {

Algorithm constructive_algorithm();
Algorithm rcp0_algorithm();
Algorithm combined_algorithm();
Algorithm br_constructive_algorithm();
Algorithm ig_algorithm();
Algorithm auto_algorithm();

}  // namespace shoplab::blocking_flowshop
