#pragma once

#include <string>

#include "model/problem.hpp"
#include "render/canvas.hpp"
#include "search/checked_run.hpp"

namespace shoplab {

/// A checked schedule with how it came about, as `solve` and `evaluate` show it.
struct SolutionReport {
    const Problem& problem;
    const Instance& instance;
    std::string instance_name;
    const Algorithm* algorithm;  ///< Null for an order that the user gave.
    Settings settings;
    std::uint64_t seed;
    Outcome outcome;
    std::string reading;  ///< What was read, if the instance came from a file.
    Schedule schedule;

    std::string to_text() const;
    /// The schedule document.
    std::string to_json() const;
    std::vector<Canvas> to_gantt() const;
};

}  // namespace shoplab
