#pragma once

#include "report/changes.hpp"

namespace shoplab {

std::string changes_to_text(const Changes& changes);
std::string changes_to_markdown(const Changes& changes, const std::string& title);
/// A suite for each campaign, with three cases for each configuration: its runs, makespan and throughput.
std::string changes_to_junit(const Changes& changes);

}  // namespace shoplab
