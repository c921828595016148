#pragma once

#include "analysis/scores.hpp"
#include "render/page.hpp"

namespace shoplab {

/// For up to three cases with random times: the distribution of the cost of each algorithm's best order, and its cost
/// at the mean times beside the expected one. The orders are measured again, on the samples of their runs.
void add_noise_section(Page& page, const Scores& scores, const StoreReader& store, const Catalog& catalog);

}  // namespace shoplab
