#pragma once

#include <string>
#include <vector>

#include "model/instance.hpp"

namespace shoplab {

/// The version of the schedule documents that are written, and the newest that is read.
inline constexpr int schedule_format = 1;

/// The `operations` of a schedule document, in the instance's own names and units.
Node operations_to_node(const Shop& shop, const Schedule& schedule);
std::string operations_to_csv(const Shop& shop, const Schedule& schedule);

struct Verdict {
    std::vector<std::string> faults;  ///< None if the schedule is feasible and the document's makespan is its own.
    Time makespan = 0;
    Schedule schedule;
};

/// Checks a schedule document against an instance. Throws InputError if it is no such document.
Verdict verify_schedule(const Instance& instance, const std::string& problem, const Node& document);

}  // namespace shoplab
