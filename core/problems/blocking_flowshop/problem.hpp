#pragma once

#include "model/problem.hpp"

namespace shoplab::blocking_flowshop {

Problem problem();

}  // namespace shoplab::blocking_flowshop
