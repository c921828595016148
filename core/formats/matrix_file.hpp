#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/time.hpp"

namespace shoplab {

/// What the benchmark files of the flow shop literature hold.
struct Matrix {
    int jobs = 0;
    int machines = 0;
    std::vector<Decimal> times;  ///< Job by job.
    std::optional<int> lines;
    std::vector<Decimal> setups;  ///< Empty, or by machine, preceding job and job. The diagonal is the first set-up.
    std::vector<int> servers;     ///< Empty, or by machine.
    std::vector<Decimal> due;     ///< Empty, or by job.
    std::string layout;           ///< How the file had it, in words.

    Decimal& at(int job, int machine) { return times[(static_cast<std::size_t>(job) * machines) + machine]; }
    Decimal at(int job, int machine) const { return times[(static_cast<std::size_t>(job) * machines) + machine]; }
};

/// The options `layout` and `diagonal`; empty where the file is to decide.
struct MatrixChoices {
    std::string layout;
    std::string diagonal;
};

/// The title of each instance of a file in any layout of docs/files.md; "" for one without.
std::vector<std::string> matrix_titles(const std::string& text, const Place& place);

/// The instance at this position. A choice is obeyed, or refused if the file contradicts it.
Matrix parse_matrix(const std::string& text, std::size_t position, const MatrixChoices& choices, const Place& place);

/// Whether a text that is no document is for parse_matrix, and not a table with a header.
bool is_matrix_text(const std::string& text);

/// Whether such a text is nothing but equally long rows of numbers. With `unless_sized`, not if its first row could be
/// the sizes of a matrix that was cut short.
bool is_bare_table(const std::string& text, bool unless_sized);

}  // namespace shoplab
