#pragma once

#include "model/algorithm.hpp"

namespace shoplab::hybrid_flowshop {

/// The methods of Laroque et al. (2022): `fifo`, `br-fifo`, `br-neh`, `stneh` and `br-stneh`.
std::vector<Algorithm> published_algorithms();

}  // namespace shoplab::hybrid_flowshop
