#pragma once

#include "io/csv.hpp"
#include "stats/design.hpp"

namespace shoplab::stats {

/// The design in some columns of a table. Rows whose response is empty or NA are left out, with a warning.
/// An empty cell of a factor means that it does not apply. `block` may be empty.
Design read_design(const Csv& table, const std::string& response, const std::vector<std::string>& factors,
                   const std::string& block, std::vector<std::string>& warnings);

}  // namespace shoplab::stats
