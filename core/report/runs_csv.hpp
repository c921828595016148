#pragma once

#include "analysis/results.hpp"

namespace shoplab {

/// Writes runs.csv.
void write_runs_csv(const Results& results, const std::filesystem::path& path);

}  // namespace shoplab
