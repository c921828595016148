#pragma once

#include <string>
#include <vector>

#include <filesystem>

#include "model/problem.hpp"

namespace shoplab {

/// The version of the schedule documents that are written, and the newest that is read.
inline constexpr int schedule_format = 1;

/// The `operations` of a schedule document, in the instance's own names and units.
Node operations_to_node(const Shop& shop, const Schedule& schedule);
std::string operations_to_csv(const Shop& shop, const Schedule& schedule);

struct Verdict {
    std::vector<std::string>
        faults;  ///< None if the schedule is feasible and the document's makespan and cost are its own.
    Time makespan = 0;
    Schedule schedule;
    Objective objective;  ///< The one that the document names, or else the instance's.
    Cost cost;            ///< Of a feasible schedule, under that.
};

/// The schedule in a file of JSON, or in a table such as operations_to_csv() writes, as a document.
Node read_schedule_file(const std::filesystem::path& path);

/// Checks a schedule document against an instance. Throws InputError if it is no such document. Keys that neither
/// shoplab nor the problem's algorithms write get a notice.
Verdict verify_schedule(const Instance& instance, const Problem& problem, const Node& document);

}  // namespace shoplab
