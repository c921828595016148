#pragma once

#include "io/csv.hpp"

namespace shoplab {

/// Splits CSV text into rows of trimmed cells.
class RowReader {
public:
    /// Passes the `#` lines at the top. The separator is that of a `sep=` line, or else the one that gives most of the
    /// first rows the same number of cells.
    RowReader(std::string_view text, const Place& place);

    bool done() const { return text_.empty(); }
    char separator() const { return separator_; }
    Csv::Row row();

private:
    bool take(char letter);
    void skip_line();
    std::string quoted_text();
    std::string cell();

    std::string_view text_;
    const Place& place_;
    char separator_ = ',';
    int line_ = 1;
};

/// Whether a spreadsheet would take `text` for a formula once its leading apostrophes are gone.
bool looks_like_formula(std::string_view text);

}  // namespace shoplab
