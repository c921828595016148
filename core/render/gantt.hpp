#pragma once

#include "render/canvas.hpp"
#include "render/timetable.hpp"

namespace shoplab {

/// A Gantt chart with a row for each server, a colour for each family or else each job, and a tooltip on every bar.
/// Set-ups are hatched, blocked time is a thin dashed bar, the members of a batch share their row, and the last bar of
/// a late job has a red edge. Where bars would be too short for their labels, time runs on through several strips, like
/// lines of text, below an overview.
std::vector<Canvas> gantt_chart(const Timetable& timetable, const std::string& title);

inline std::string gantt_svg(const Timetable& timetable, const std::string& title) {
    return canvases_to_svg(gantt_chart(timetable, title), "gantt");
}

}  // namespace shoplab
