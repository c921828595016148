#pragma once

#include "analysis/results.hpp"
#include "render/page.hpp"

namespace shoplab {

// For results whose plan has a race.

/// The winner, why the race ended, and what it saved.
std::vector<std::string> race_findings(const Results& results);

/// The survivors, best first, with their means on the blocks that they all have.
Table survivor_table(const Results& results);

/// The survivors, the course of the race, and who was dropped when.
void add_race(Page& page, const Results& results);

}  // namespace shoplab
