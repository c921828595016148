#pragma once

#include <string>
#include <vector>

#include "base/time.hpp"

namespace shoplab {

/// Processing times and nothing else: what the benchmark files of the flow shop literature hold.
struct Matrix {
    int jobs = 0;
    int machines = 0;
    std::vector<Decimal> times;  ///< Job by job.
    std::string title;           ///< Its name within a file, where it has one.

    Decimal& at(int job, int machine) { return times[(static_cast<std::size_t>(job) * machines) + machine]; }
    Decimal at(int job, int machine) const { return times[(static_cast<std::size_t>(job) * machines) + machine]; }
};

/// The matrices of a file in Taillard's layout, OR-Library's, or `n m` followed by rows; docs/flowshop.md has them
/// all. A file that could be read in two ways is refused.
std::vector<Matrix> parse_matrices(const std::string& text, const Place& place);

}  // namespace shoplab
