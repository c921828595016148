#pragma once

#include "model/problem.hpp"

namespace shoplab {

/// The problems that come with shoplab. The first is the default for a bare matrix.
const Catalog& catalog();
/// For a program that adds algorithms, before it runs anything.
Catalog& editable_catalog();

}  // namespace shoplab
