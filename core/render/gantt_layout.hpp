#pragma once

#include <map>

#include "render/timetable.hpp"

namespace shoplab {

/// Where things go in a Gantt chart. Lengths are in pixels.
struct GanttLayout {
    struct Row {
        std::string label;
        std::vector<std::vector<const Operation*>> batches;  ///< By start. Most have one operation.
        double top = 0;
        double height = 0;  ///< Of its bars.
    };

    static constexpr double width = 1080;
    static constexpr double job_font = 9;

    std::vector<Row> rows;
    double rows_height = 0;
    double left = 60;  ///< The ends of the time axis.
    double right = width - 30;
    bool has_job_rows = false;  ///< Whether the jobs have dates, and are few enough for a row each.
    Time span = 1;
    Time strip_length = 1;
    int strips = 1;

    explicit GanttLayout(const Timetable& timetable);

    /// The round distance between the marks of an axis of this length.
    static Time tick_for(Time length);

private:
    void gather_rows(const Timetable& timetable);
    /// Returns the height of a bar that has room for its label.
    double choose_strips(const Timetable& timetable);
};

}  // namespace shoplab
