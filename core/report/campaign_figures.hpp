#pragma once

#include "analysis/profiles.hpp"
#include "analysis/scores.hpp"
#include "render/page.hpp"

namespace shoplab {

/// Times below this are drawn at it, since a logarithmic axis has no 0.
inline constexpr double shortest_time = 1e-6;

/// A configuration's name if that fits a figure. A long one gives way to its rank in the summary and its bare levels.
std::string short_name(const Scores& scores, std::size_t configuration);
/// The caption also says so if the figure shows only the `most` best configurations.
Figure with_caption(Figure figure, std::string name, const std::string& caption, const Scores& scores,
                    std::size_t most);

// Each shows the best configurations where there are many, and gives nothing if it would be empty.

std::optional<Figure> group_figure(const Scores& scores, const Grouping& grouping);
std::optional<Figure> box_figure(const Scores& scores);
std::optional<Figure> cost_figure(const Scores& scores);
std::optional<Figure> convergence_figure(const Scores& scores, const TraceSource& traces);

/// Adds Gantt charts of the best schedules of up to three cases, each decoded and checked again.
void add_best_schedules(Page& page, const Scores& scores, const StoreReader& store, const Catalog& catalog);

}  // namespace shoplab
