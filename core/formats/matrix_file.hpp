#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/time.hpp"

namespace shoplab {

/// What the benchmark files of the flow shop literature hold.
struct Matrix {
    /// What the file's rows of times were. `stated` if its layout says, and `unknown` for a square bare matrix, which
    /// is then held as if they were jobs.
    enum class Rows { stated, jobs, machines, unknown };

    int jobs = 0;
    int machines = 0;
    std::vector<Decimal> times;  ///< Job by job.
    std::string title;           ///< Its name within a file, where it has one.
    std::optional<int> lines;
    std::vector<Decimal> setups;  ///< Empty, or by machine, preceding job and job.
    Rows rows = Rows::stated;

    Decimal& at(int job, int machine) { return times[(static_cast<std::size_t>(job) * machines) + machine]; }
    Decimal at(int job, int machine) const { return times[(static_cast<std::size_t>(job) * machines) + machine]; }

    /// With the option `layout` applied: `auto`, `jobs` or `machines`. Refuses a choice that the file contradicts, and
    /// none where one is needed.
    Matrix oriented(const std::string& layout, const Place& place) const;
};

/// The matrices of a file in any layout of docs/files.md.
std::vector<Matrix> parse_matrices(const std::string& text, const Place& place);

/// Whether a text that is no document is for parse_matrices, and not a table with a header.
bool is_matrix_text(const std::string& text);

}  // namespace shoplab
