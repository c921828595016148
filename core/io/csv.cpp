#include "io/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

/// Whether a spreadsheet would take `text` for a formula once its leading apostrophes are gone.
bool looks_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' \t\r");
    return first != std::string_view::npos && std::string_view{"=+-@"}.find(text[first]) != std::string_view::npos &&
           !parse_real(text.substr(first));
}

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

char separator_of(std::string_view header) {
    std::string unquoted;
    bool quoted = false;
    for (const char letter : header) {
        quoted = quoted != (letter == '"');
        if (!quoted) unquoted += letter;
    }
    char best = ',';
    for (const char other : {';', '\t', '|'}) {
        if (std::ranges::count(unquoted, other) > std::ranges::count(unquoted, best)) best = other;
    }
    return best;
}

class RowReader {
public:
    RowReader(std::string_view text, const Place& place) : text_{text}, place_{place} {
        while (!done() && (trim(first_line(text_)).empty() || text_.starts_with('#'))) skip_line();
        if (text_.starts_with("sep=") && first_line(text_).size() == 5) {  // Excel's own hint
            separator_ = text_[4];
            skip_line();
        } else {
            separator_ = separator_of(first_line(text_));
        }
    }

    bool done() const { return text_.empty(); }
    char separator() const { return separator_; }

    Csv::Row row() {
        Csv::Row row{line_, {}};
        do {
            row.cells.push_back(cell());
        } while (take(separator_));
        skip_line();
        return row;
    }

private:
    bool take(char letter) {
        if (!text_.starts_with(letter)) return false;
        text_.remove_prefix(1);
        return true;
    }

    void skip_line() {
        text_.remove_prefix(first_line(text_).size());
        if (take('\n')) ++line_;
    }

    std::string quoted_text() {
        std::string text;
        for (;;) {
            const std::size_t end = text_.find('"');
            if (end == std::string_view::npos) throw InputError{place_.at(line_), "this quote is never closed"};
            text += text_.substr(0, end);
            text_.remove_prefix(end + 1);
            if (!take('"')) break;
            text += '"';
        }
        line_ += static_cast<int>(std::ranges::count(text, '\n'));
        return text;
    }

    std::string cell() {
        while (take(' ')) {
        }
        const bool quoted = take('"');
        std::string text = quoted ? quoted_text() : "";
        std::size_t end = 0;
        while (end < text_.size() && text_[end] != separator_ && text_[end] != '\n') ++end;
        if (quoted && !trim(text_.substr(0, end)).empty()) {
            throw InputError{place_.at(line_), "text follows a closing quote; double the quotes inside a cell"};
        }
        text += text_.substr(0, end);
        text_.remove_prefix(end);
        if (text.starts_with('\'') && looks_like_formula(text)) text.erase(0, 1);
        return std::string{trim(replace_all(std::move(text), "\u00A0", " "))};
    }

    std::string_view text_;
    const Place& place_;
    char separator_ = ',';
    int line_ = 1;
};

bool all_empty(const std::vector<std::string>& cells, std::size_t from = 0) {
    return std::all_of(cells.begin() + from, cells.end(), [](const std::string& cell) { return cell.empty(); });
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

std::string Csv::number(const Row& row, std::size_t column) const {
    const std::string& cell = row.cells[column];
    std::string text = replace_all(separator == ';' ? replace_all(cell, ",", ".") : cell, "−", "-");
    if (!parse_real(text)) {
        const char* hint = cell.find(',') == std::string::npos ? "" : "; use a decimal point and no separators";
        throw InputError{place.at(row.line),
                         fmt::format("'{}' in column '{}' is not a number{}", shorten(cell, 40), header[column], hint)};
    }
    return text;
}

Csv parse_csv(std::string_view text, const Place& place) {
    RowReader reader{text, place};
    Csv csv{place, {}, {}, reader.separator()};
    while (!reader.done()) {
        Csv::Row row = reader.row();
        if (all_empty(row.cells)) continue;
        if (csv.header.empty()) {
            csv.header = std::move(row.cells);
            while (csv.header.back().empty()) csv.header.pop_back();
            continue;
        }
        if (row.cells.size() < csv.header.size() || !all_empty(row.cells, csv.header.size())) {
            throw InputError{place.at(row.line),
                             fmt::format("this row has {}, but the header, which must be the first row, has {}",
                                         count_of(row.cells.size(), "cell"), csv.header.size())};
        }
        row.cells.resize(csv.header.size());
        csv.rows.push_back(std::move(row));
    }
    if (csv.header.empty()) throw InputError{place, "the file is empty"};
    return csv;
}

Csv read_csv(const std::filesystem::path& path) { return parse_csv(read_text(path), Place::in(path.string())); }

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
