#pragma once

#include "search/orders/insertion.hpp"

namespace shoplab::uncertainty {

Algorithm simheuristic_algorithm(sequencing::SpaceOf space_of);

}  // namespace shoplab::uncertainty
