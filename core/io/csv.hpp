#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace shoplab {

/// A CSV file with a header. Every row has a cell for each column.
struct Csv {
    struct Row {
        int line = 0;
        std::vector<std::string> cells;
    };

    Place place;
    std::vector<std::string> header;
    std::vector<Row> rows;
    char separator = ',';
    int header_line = 0;
    /// Whether some cell, such as 0.5 or 1,25, shows that mark to be the file's decimal mark.
    bool has_decimal_points = false;
    bool has_decimal_commas = false;

    std::optional<std::size_t> find_column(std::string_view name) const;
    /// Throws an InputError that suggests the nearest name.
    std::size_t column(std::string_view name) const;
    /// A cell's text; but a number with a decimal comma gets a point.
    std::string value(const Row& row, std::size_t column) const;
    /// A cell's number, written with a decimal point. Throws an InputError if the cell holds anything else, or a number
    /// such as 1.234 whose mark could as well group thousands.
    std::string number(const Row& row, std::size_t column) const;
};

/// What becomes of a row that ends before the header does.
enum class ShortRows { refuse, pad };

/// The one reader of tables, separated by commas, semicolons, tabs or bars. Cells are trimmed. Empty rows and leading
/// columns are skipped, and so are titles and `#` lines above the header. The guard of csv_cell is taken off.
Csv parse_csv(std::string_view text, const Place& place, ShortRows short_rows = ShortRows::refuse);

/// Quotes `text` where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_cell(std::string_view text);
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace shoplab
