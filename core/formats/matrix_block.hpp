#pragma once

#include "formats/matrix_file.hpp"
#include "formats/matrix_lines.hpp"

namespace shoplab {

enum class RowKind { machines, jobs, jobs_in_pairs };

/// Whether `rows` begin with as many, and as long, rows as the times of `size` take.
bool rows_fit(const Matrix& size, MatrixLines rows, RowKind kind);

/// Takes a row of servers or of due dates off the top of `rows`, if the times follow it and nothing else. Returns what
/// their rows are.
std::optional<RowKind> take_extra_row(Matrix& size, MatrixLines& rows);

/// Reads the times of a matrix whose size `header` gave, and the set-ups if any follow. They must take up all `rows`.
Matrix read_block(const MatrixLine& header, Matrix matrix, MatrixLines rows, RowKind kind,
                  const MatrixChoices& choices);

}  // namespace shoplab
