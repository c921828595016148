#pragma once

#include "model/algorithm.hpp"

namespace shoplab::flowshop {

Algorithm auto_algorithm();

}  // namespace shoplab::flowshop
