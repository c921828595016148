#pragma once

#include "problems/group_machines/layout.hpp"

namespace shoplab::group_machines {

/// Simulated annealing over pairs and mills at once, for when no layout of the best pairing meets the bound.
/// It tries to bring every mill below the makespan of `best`, and replaces `best` whenever it has.
/// The temperature falls from `temperature` over the `moves`. Ends early at the makespan `goal`.
void anneal(const Jobs& jobs, Layout& best, Time goal, std::int64_t moves, double temperature, Random& random,
            const Stop& stop);

}  // namespace shoplab::group_machines
