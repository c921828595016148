#pragma once

#include "model/problem.hpp"

namespace shoplab {

/// The problems that come with shoplab. The first is the default for a bare matrix.
const Catalog& catalog();

}  // namespace shoplab
