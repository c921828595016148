#pragma once

#include "analysis/results.hpp"

namespace shoplab {

/// Writes report.html, tables/, figures/ and recommended.yaml beside the store. With several objectives, each has
/// sections and files of its own, whose names end in it. Returns the finding, in a few lines.
std::string write_report(const Results& results, const StoreReader& store, const Catalog& catalog, int threads);

}  // namespace shoplab
