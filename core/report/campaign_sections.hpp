#pragma once

#include "analysis/profiles.hpp"
#include "render/page.hpp"

namespace shoplab {

// The parts that the report of one campaign and the page of several have in common. `scores` has at least one run.

/// The best configuration and how sure that is; and then what the RDI is, if that is used.
std::vector<std::string> describe_recommendation(const Scores& scores, const Recommendation& recommendation);

/// The tables of means, and the figures that compare the configurations.
void add_results(Page& page, const Scores& scores, const std::optional<Recommendation>& recommendation);
void add_spread_and_time(Page& page, const Scores& scores, const TraceSource& traces);

/// Gives each table of the page that lists configurations a column for each factor.
void add_factor_columns(Page& page, const Results& results);

}  // namespace shoplab
