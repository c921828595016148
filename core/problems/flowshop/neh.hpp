#pragma once

#include "model/algorithm.hpp"
#include "problems/flowshop/instance.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// The jobs by decreasing total time, ties by number.
Sequence by_decreasing_work(const FlowShop& shop);

/// Nawaz, Enscore and Ham (1983), with ties to the first position. If time runs out, the jobs that are left go last.
Scored neh(const FlowShop& shop, Run& run);

Algorithm neh_algorithm();
Algorithm br_neh_algorithm();

}  // namespace shoplab::flowshop
