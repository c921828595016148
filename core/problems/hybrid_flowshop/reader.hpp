#pragma once

#include <memory>

#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// A plant from its native document. Throws InputError.
std::shared_ptr<const Plant> read_plant(const Node& document, Dispatch dispatch);

}  // namespace shoplab::hybrid_flowshop
