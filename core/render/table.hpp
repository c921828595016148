#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace shoplab {

struct Cell {
    std::string text;
    std::string exact;  ///< A number in full, for CSV. Empty for text.
    bool strong = false;

    Cell() = default;
    Cell(std::string words) : text{std::move(words)} {}
    Cell(const char* words) : text{words} {}

    /// Empty if there is no finite value.
    static Cell fixed(std::optional<double> value, int decimals);
    /// About `digits` significant digits, without an exponent unless the value is extreme.
    static Cell significant(std::optional<double> value, int digits);
    static Cell probability(std::optional<double> value);
    static Cell count(std::size_t value) { return number(std::to_string(value)); }
    static Cell number(const std::string& exact_text);
};

/// A table that can be written in every format. Columns of numbers align to the right.
struct Table {
    std::string name;  ///< The stem of its files.
    std::string title;
    std::vector<std::string> header;
    std::vector<std::vector<Cell>> rows;
    std::vector<std::string> notes;
    std::vector<std::string> csv_only;  ///< The headings of columns that the other formats leave out.
    /// A column, and how many last columns spell it out. CSV has all of them, a page has those in its place, and the
    /// other formats leave them out.
    std::pair<std::size_t, std::size_t> spelling;

    /// Removes the columns that have no text in any row.
    void drop_empty_columns();
    /// Without the columns that are only for CSV, and those that spell another out.
    Table shown() const;
    /// With the columns that a page has.
    Table spelt_out() const;
    /// The first rows, with a note that says where the rest is.
    Table head(std::size_t most, const std::string& where) const;

    std::string to_text() const;
    std::string to_markdown() const;
    std::string to_csv() const;
    /// A `tabular` for booktabs.
    std::string to_latex() const;
    std::string to_html() const;

    /// NAME.csv, NAME.md and NAME.tex.
    void write(const std::filesystem::path& folder) const;
};

/// Users' words as a part of a file name: lower-case letters, digits and hyphens.
std::string slug(std::string_view text);

}  // namespace shoplab
