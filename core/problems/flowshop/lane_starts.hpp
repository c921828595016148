#pragma once

#include "problems/flowshop/instance.hpp"
#include "search/lanes.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// NEH's insertion phase for several job lists at once, one in each vector lane. Permutation flow shops only.
///
/// Each start's sequence holds its list on entry. On return it holds what TaillardInsertion builds from that list, with
/// ties to the first position. Returns false, and leaves the starts unusable, if the run's time is out.
bool insert_in_lanes(const FlowShop& shop, std::span<Scored> starts, LaneScratch& scratch, Run& run);

}  // namespace shoplab::flowshop
