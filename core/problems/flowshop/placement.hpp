#pragma once

#include "base/time.hpp"

namespace shoplab::flowshop {

/// Where a job goes, and the makespan with it there.
struct Placement {
    int position = -1;
    Time makespan = never;

    bool operator==(const Placement&) const = default;
};

/// What decides between positions of equal makespan.
enum class TieBreak {
    first,
    /// The least idle time, summed over the machines, with the jobs up to the position as early as they can be and the
    /// others as late. Then the first.
    idle,
};

}  // namespace shoplab::flowshop
