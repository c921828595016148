#pragma once

#include <cstdint>

#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// drawn: whichever machine the drawn times make it, perhaps one that only some families visit. shared: M1, which all
/// visit, since every other machine takes half as long.
enum class Bottleneck { drawn, shared };

/// Random jobs for a plant like the pre-assembly of Laroque et al. (2022): ten machines, two batch machines and four
/// families. The ranges of the times and the places of Ba1, Ba2 and M10 are assumptions, not the paper's.
Node generate_plant(int job_count, std::uint64_t seed, Bottleneck bottleneck = Bottleneck::drawn);

/// What generated dates are shares of, in the plant's units: the greatest load of a machine, or the longest job.
double plant_span(const Plant& plant);

}  // namespace shoplab::hybrid_flowshop
