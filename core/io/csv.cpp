#include "io/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "io/csv_rows.hpp"

namespace shoplab {
namespace {

/// Without the empty cells at its end.
std::size_t filled_width(const Csv::Row& row) {
    std::size_t width = row.cells.size();
    while (width > 0 && row.cells[width - 1].empty()) --width;
    return width;
}

/// Clock times count too.
bool has_number(const Csv::Row& row) {
    return std::ranges::any_of(row.cells, [](const std::string& cell) {
        return parse_real(replace_all(replace_all(cell, ",", "."), ":", "")).has_value();
    });
}

/// Titles are narrower than the header. One of several cells is passed only for a row without numbers, so that a header
/// which lacks a cell is reported as that.
std::size_t find_header(const std::vector<Csv::Row>& rows) {
    constexpr std::size_t most_titles = 10;
    std::size_t header = 0;
    std::size_t widest = 0;
    for (std::size_t index = 0; index < std::min(rows.size(), 2 * most_titles); ++index)
        widest = std::max(widest, filled_width(rows[index]));
    for (std::size_t index = 1; index < std::min(rows.size(), most_titles + 1); ++index) {
        if (filled_width(rows[index]) > filled_width(rows[header]) &&
            (filled_width(rows[header]) == 1 || !has_number(rows[index])))
            header = index;
        if (filled_width(rows[header]) > 1 && has_number(rows[index]) && 2 * filled_width(rows[index]) > widest) break;
    }
    return header;
}

void drop_empty_first_columns(std::vector<Csv::Row>& rows) {
    std::ptrdiff_t empty = PTRDIFF_MAX;
    for (const Csv::Row& row : rows)
        empty = std::min(empty, std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin());
    for (Csv::Row& row : rows) row.cells.erase(row.cells.begin(), row.cells.begin() + empty);
}

/// Whether `cell` is a number with `mark` in it.
bool has_mark(const std::string& cell, char mark) {
    const std::size_t at = cell.find(mark);
    return at != std::string::npos && cell.size() < 64 && parse_real(std::string{cell}.replace(at, 1, ".")).has_value();
}

/// As in 1.234 or 12,500, but not 0.125.
bool could_group_thousands(std::string_view number, char mark) {
    if (number.starts_with('-')) number.remove_prefix(1);
    const std::size_t at = number.find(mark);
    return at >= 1 && at <= 3 && number.size() == at + 4 && number.front() != '0' &&
           number.find_first_of("eE") == std::string_view::npos;
}

void note_decimal_marks(Csv& csv) {
    for (const Csv::Row& row : csv.rows) {
        for (const std::string& cell : row.cells) {
            csv.has_decimal_points =
                csv.has_decimal_points || (has_mark(cell, '.') && !could_group_thousands(cell, '.'));
            csv.has_decimal_commas =
                csv.has_decimal_commas || (has_mark(cell, ',') && !could_group_thousands(cell, ','));
        }
    }
}

/// Whether the mark in a number such as 1.234 is a decimal one. Files with semicolons come from where that is the
/// comma.
bool is_decimal_mark(const Csv& csv, char mark) {
    if (mark == ',') return csv.has_decimal_commas || (csv.separator == ';' && !csv.has_decimal_points);
    return csv.has_decimal_points || csv.separator == ',' || (csv.separator != ';' && !csv.has_decimal_commas);
}

}  // namespace

std::optional<std::size_t> Csv::find_column(std::string_view name) const {
    // Case counts only where the header has that very spelling.
    const bool exact = std::ranges::count(header, name) > 0;
    const auto matches = [&](const std::string& heading) {
        return exact ? heading == name : lower_case(heading) == lower_case(name);
    };
    const auto found = std::ranges::find_if(header, matches);
    if (found == header.end()) return std::nullopt;
    if (std::ranges::count_if(header, matches) > 1)
        throw InputError{place, fmt::format("two columns are named '{}'", name)};
    return found - header.begin();
}

std::size_t Csv::column(std::string_view name) const {
    const auto found = find_column(name);
    if (!found) throw InputError{place, fmt::format("the header has no column '{}'{}", name, suggest(name, header))};
    return *found;
}

std::string Csv::value(const Row& row, std::size_t column) const {
    const std::string& cell = row.cells[column];
    // Beside decimal points, "1,2" is rather a list.
    const bool decimal =
        has_mark(cell, ',') && is_decimal_mark(*this, ',') && (separator != ',' || !has_decimal_points);
    return decimal ? replace_all(cell, ",", ".") : cell;
}

std::string Csv::number(const Row& row, std::size_t column) const {
    std::string cell = replace_all(row.cells[column], "−", "-");
    const auto fail = [&](std::string_view cause) {
        return InputError{place.at(row.line),
                          fmt::format("'{}' in column '{}' {}", shorten(one_line(cell), 40), header[column], cause)};
    };
    for (const char mark : {',', '.'}) {
        if (!has_mark(cell, mark)) continue;
        if (!could_group_thousands(cell, mark) || is_decimal_mark(*this, mark)) return replace_all(cell, ",", ".");
        throw fail(fmt::format("could have a decimal mark or a thousands separator; write {}{} or {}",
                               replace_all(cell, ",", "."), mark == '.' ? "0" : "",
                               replace_all(cell, std::string(1, mark), "")));
    }
    if (cell.empty())
        throw InputError{place.at(row.line), fmt::format("the column '{}' is empty here", header[column])};
    if (!parse_real(cell))
        throw fail(cell.find(',') == std::string::npos ? "is not a number"
                                                       : "is not a number; leave out thousands separators");
    return cell;
}

Csv parse_csv(std::string_view text, const Place& place, ShortRows short_rows) {
    RowReader reader{text, place};
    Csv csv{place, {}, {}, reader.separator()};
    while (!reader.done()) {
        if (Csv::Row row = reader.row(); filled_width(row) > 0) csv.rows.push_back(std::move(row));
    }
    if (csv.rows.empty()) throw InputError{place, "the file is empty"};
    drop_empty_first_columns(csv.rows);
    csv.rows.erase(csv.rows.begin(), csv.rows.begin() + static_cast<std::ptrdiff_t>(find_header(csv.rows)));
    drop_empty_first_columns(csv.rows);
    csv.header_line = csv.rows.front().line;
    csv.header = csv.rows.front().cells;
    // Cells may stand under an empty heading.
    std::size_t width = 0;
    for (const Csv::Row& row : csv.rows) width = std::max(width, filled_width(row));
    csv.header.resize(std::min(width, csv.header.size()));
    const std::size_t headed = filled_width(csv.rows.front());
    if (csv.header.size() * csv.rows.size() > 4 * text.size() + 10'000) short_rows = ShortRows::refuse;
    csv.rows.erase(csv.rows.begin());
    for (Csv::Row& row : csv.rows) {
        if ((short_rows == ShortRows::refuse && row.cells.size() < headed) || filled_width(row) > csv.header.size()) {
            throw InputError{place.at(row.line),
                             fmt::format("this row has {}, but the header on line {} has {}",
                                         count_of(row.cells.size(), "cell"), csv.header_line, csv.header.size())};
        }
        row.cells.resize(csv.header.size());
    }
    note_decimal_marks(csv);
    return csv;
}

std::string csv_cell(std::string_view text) {
    std::string cell = looks_like_formula(text) ? "'" : "";
    cell += text;
    if (cell.find_first_of(",;\"\n\r\t#") == std::string::npos) return cell;
    return '"' + replace_all(std::move(cell), "\"", "\"\"") + '"';
}

std::string csv_line(const std::vector<std::string>& cells) {
    std::vector<std::string> written;
    for (const std::string& cell : cells) written.push_back(csv_cell(cell));
    return join(written, ",") + '\n';
}

}  // namespace shoplab
