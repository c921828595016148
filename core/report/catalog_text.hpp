#pragma once

#include <string>

#include "model/problem.hpp"

namespace shoplab {

// What `shoplab list` prints, all from the declarations.

std::string describe_catalog(const Catalog& catalog);
std::string describe_problem(const Problem& problem);
std::string describe_algorithm(const Algorithm& algorithm);
/// All of it as a Markdown page.
std::string reference_page(const Catalog& catalog);

}  // namespace shoplab
