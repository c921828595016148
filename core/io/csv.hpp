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

    std::optional<std::size_t> find_column(std::string_view name) const;
    /// Throws an InputError that suggests the nearest name.
    std::size_t column(std::string_view name) const;
    /// A cell's number written with a decimal point. A file separated by semicolons may use decimal commas.
    /// Throws an InputError if the cell holds anything else.
    std::string number(const Row& row, std::size_t column) const;
};

/// Reads commas, semicolons or tabs, whichever the header has most of. Cells are trimmed. Empty rows, and `#` lines
/// above the header, are skipped. The guard of csv_cell is taken off.
Csv parse_csv(std::string_view text, const Place& place);
Csv read_csv(const std::filesystem::path& path);

/// Quotes `text` where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_cell(std::string_view text);
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace shoplab
