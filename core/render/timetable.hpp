#pragma once

#include "model/instance.hpp"

namespace shoplab {

/// A schedule with what a planner wants to know beside it.
struct Timetable {
    const Shop& shop;
    const Schedule& schedule;
    std::vector<std::string> families;  ///< By job; empty if the problem has none.
    bool has_lines = false;             ///< A unit is a line, whose machines belong together.
    std::vector<Time> completions = completions_of(shop, schedule);

    static Timetable of(const Instance& instance, const Schedule& schedule);

    /// "oven", "oven #2" or "line 2: oven".
    std::string server_name(int machine, int unit) const;
    bool has_due_date(int job) const { return shop.dates.due(job) != never; }
    Time lateness(int job) const { return std::max<Time>(completions[job] - shop.dates.due(job), 0); }
    /// The latest first.
    std::vector<int> late_jobs() const;

    /// The operations of each server in the order of their starts, as CSV.
    std::string dispatch_list() const;
};

}  // namespace shoplab
