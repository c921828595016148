#pragma once

#include "model/instance.hpp"

namespace shoplab {

/// The jobs named in text such as `J3,J1,"pipe, long"`. Throws InputError unless it has every job once.
std::vector<int> read_job_order(const Shop& shop, const Node& text);

}  // namespace shoplab
