#pragma once

#include <cstdint>

#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// Random jobs for a plant like the pre-assembly of Laroque et al. (2022): ten machines, two batch machines and four
/// families. The ranges of the times and the places of Ba1, Ba2 and M10 are assumptions, not the paper's.
Node generate_plant(int job_count, std::uint64_t seed);

}  // namespace shoplab::hybrid_flowshop
