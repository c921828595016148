#pragma once

#include <functional>

#include "model/checking.hpp"

namespace shoplab {

/// For checkers of shops in which all machines of a line keep one job order. A job's line is the unit of its first
/// step. Reads each line's order from the times, and calls `require_line` with it.
void require_each_line(const Shop& shop, int steps, Inspection& inspection,
                       const std::function<void(const std::vector<int>& jobs, Inspection&)>& require_line);

/// Requires that a job's step is on the line of its first.
void require_same_line(const Operation& operation, Inspection& inspection);

/// Requires that an operation states this set-up or none, and leaves time for it after the machine is `free`.
void require_setup(const Shop& shop, const Operation& operation, Time setup, Time free, Inspection& inspection);

}  // namespace shoplab
