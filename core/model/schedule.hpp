#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/time.hpp"

namespace shoplab {

/// One visit of a job to a machine. Indices count from 0 here, and from 1 in files.
struct Operation {
    int job = 0;
    int step = 0;  ///< Along the job's route.
    int machine = 0;
    int unit = 0;  ///< The server, line or mill.
    Time start = 0;
    Time end = 0;
    std::optional<Time> setup;  ///< The length of the set-up before `start`, in problems that have them.
    std::optional<Time> leave;  ///< When the job frees the machine, in problems with blocking.

    bool operator==(const Operation&) const = default;
};

using Schedule = std::vector<Operation>;

inline Time makespan_of(const Schedule& schedule) {
    Time makespan = 0;
    for (const Operation& operation : schedule) makespan = std::max(makespan, operation.end);
    return makespan;
}

/// A solution in its problem's own compact form, such as a job order. Stores keep this and not the schedule, so a
/// problem may never change what its encoding means. No number in it is negative.
using Encoding = std::vector<int>;

}  // namespace shoplab
