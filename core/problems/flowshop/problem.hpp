#pragma once

#include "model/problem.hpp"

namespace shoplab::flowshop {

Problem problem();

}  // namespace shoplab::flowshop
