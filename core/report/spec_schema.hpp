#pragma once

#include "model/problem.hpp"

namespace shoplab {

/// A JSON Schema (draft 7) for specs, with the algorithms, parameters, options and generators of `catalog`. It is for
/// editors: shoplab's own validation goes further.
std::string spec_schema(const Catalog& catalog);

}  // namespace shoplab
