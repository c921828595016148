#pragma once

#include "model/problem.hpp"
#include "shoplab/shoplab.hpp"

namespace shoplab {

/// Adds a user's algorithm to its problem. Throws InputError if its declaration is faulty.
void add_algorithm(Catalog& catalog, const api::Algorithm& own);

}  // namespace shoplab
