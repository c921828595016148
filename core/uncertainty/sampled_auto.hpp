#pragma once

#include "model/algorithm.hpp"

namespace shoplab::uncertainty {

/// `at_means`, followed by a search on samples wherever times vary.
Algorithm on_samples(Algorithm at_means);

}  // namespace shoplab::uncertainty
