#pragma once

#include "analysis/changes.hpp"

namespace shoplab {

/// A line for each configuration that has any, such as "nightly, ig: throughput -12.0%, 3 runs missing".
std::vector<std::string> regressions_in(const Changes& changes);

std::string changes_to_text(const Changes& changes);
std::string changes_to_markdown(const Changes& changes, const std::string& title);
/// A suite for each campaign, with three cases for each configuration: its runs, cost and throughput.
std::string changes_to_junit(const Changes& changes);

}  // namespace shoplab
