#pragma once

#include "analysis/scores.hpp"
#include "render/page.hpp"

namespace shoplab {

// Each shows the best configurations where there are many, and gives nothing if it would be empty.

std::optional<Figure> group_figure(const Scores& scores, const Grouping& grouping);
std::optional<Figure> box_figure(const Scores& scores);
std::optional<Figure> cost_figure(const Scores& scores);
std::optional<Figure> convergence_figure(const Scores& scores, const StoreReader& store);

/// Adds Gantt charts of the best schedules of up to three cases, each decoded and checked again.
void add_best_schedules(Page& page, const Scores& scores, const StoreReader& store, const Catalog& catalog);

}  // namespace shoplab
