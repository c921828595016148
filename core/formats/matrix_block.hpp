#pragma once

#include <span>

#include "formats/matrix_file.hpp"

namespace shoplab {

/// A line of a matrix file that is not empty.
struct MatrixLine {
    Place place;
    std::vector<std::string> words;

    /// Whether its words begin so, in any case.
    bool begins(std::string_view lower_text) const;
    int size_at(std::size_t index, const char* what) const;
    Decimal time_at(std::size_t index) const { return Decimal::parse(words[index], place); }
};
using MatrixLines = std::span<const MatrixLine>;

enum class RowKind { machines, jobs, jobs_in_pairs };

/// Whether `rows` begin with as many, and as long, rows as the times of `size` take.
bool rows_fit(const Matrix& size, MatrixLines rows, RowKind kind);

/// Reads the times of a matrix whose size `header` gave, and the set-ups if any follow. They must take up all `rows`.
Matrix read_block(const MatrixLine& header, Matrix matrix, MatrixLines rows, RowKind kind);

}  // namespace shoplab
