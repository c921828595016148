#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/time.hpp"

namespace shoplab {

/// A line of a matrix file that is not empty. Its words are split when they are needed, as a file may have millions.
struct MatrixLine {
    Place place;
    std::string text;
    std::size_t width = 0;  ///< In words.
    bool numeric = false;
    bool labelled = false;  ///< It had the sizes with their names, as in `jobs: 5`, and now has them as `n m`.

    std::vector<std::string> words() const;
    std::vector<Decimal> times(bool allow_negative = false) const;
    /// Whether its words begin so, in any case.
    bool begins(std::string_view lower_text) const;
    int size_at(std::size_t index, const char* what) const;
};
using MatrixLines = std::span<const MatrixLine>;

/// The lines of a text, without comments and with spaces between the numbers. `most` of them is enough.
std::vector<MatrixLine> matrix_lines(const std::string& text, const Place& place, std::size_t most = SIZE_MAX);

/// Nothing but numbers, and what a spreadsheet puts between them.
bool is_numeric_line(std::string_view line);

}  // namespace shoplab
