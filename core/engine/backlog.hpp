#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "plan/plan.hpp"

namespace shoplab {

/// What is left to do of a plan, given the store in a folder, if there is one.
struct Backlog {
    std::vector<bool> done;  ///< By run. Also true for those that are left to others.
    std::size_t missing = 0;
    std::size_t left_to_others = 0;
    std::size_t other_rows = 0;                       ///< Stored runs that are not part of the plan.
    std::map<std::string, std::size_t> other_builds;  ///< How many of the done runs each other build did.

    /// `share` says by run whether it is to be done in this folder at all. If it is empty, all are.
    static Backlog of(const Plan& plan, const std::filesystem::path& folder, const std::vector<bool>& share = {});

    void warn_of_other_builds() const;
    std::size_t size() const { return done.size() - left_to_others; }
};

}  // namespace shoplab
