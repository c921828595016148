#pragma once

#include <cstdint>
#include <vector>

#include "search/linear_model.hpp"
#include "search/run.hpp"

namespace shoplab {

/// What cbc had when it ended. Its figures hold only within its tolerances, about 10^-7 of the coefficients.
struct CbcResult {
    std::vector<double> values;             ///< Of the variables in its best solution; empty if it has none.
    double bound = -LinearModel::infinity;  ///< No solution has a lower objective.
    bool optimal = false;
    bool infeasible = false;
    std::int64_t nodes = 0;
};

/// Throws an InputError that names the package if the program cbc is not on PATH.
void require_cbc();

/// Solves `model` with cbc in a child process, on one thread and within what is left of the run's budget. An iteration
/// is a node. The CPU time of the child and its descendants is charged to the run. Throws std::runtime_error if cbc
/// fails.
CbcResult solve_with_cbc(const LinearModel& model, Run& run);

}  // namespace shoplab
