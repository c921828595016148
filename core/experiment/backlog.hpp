#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "experiment/plan.hpp"

namespace shoplab {

/// What is left to do of a plan, given the store in a folder, if there is one.
struct Backlog {
    std::vector<bool> done;  ///< By run.
    std::size_t missing = 0;
    std::size_t other_rows = 0;                       ///< Stored runs that are not part of the plan.
    std::map<std::string, std::size_t> other_builds;  ///< How many of the done runs each other build did.

    static Backlog of(const Plan& plan, const std::filesystem::path& folder);
};

}  // namespace shoplab
