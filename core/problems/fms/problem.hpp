#pragma once

#include "model/problem.hpp"

namespace shoplab::fms {

Problem problem();

}  // namespace shoplab::fms
