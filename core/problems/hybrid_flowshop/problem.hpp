#pragma once

#include "model/problem.hpp"

namespace shoplab::hybrid_flowshop {

/// The hybrid flow shop of Laroque et al. (2022), on any layout: product routes, batch machines, priorities and family
/// set-ups.
Problem problem();

}  // namespace shoplab::hybrid_flowshop
