#include "io/csv_rows.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace shoplab {
namespace {

/// The comma comes last, since it may also be a decimal mark.
constexpr std::string_view separators = "\t;|,";

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

/// How many of the first rows have the commonest number of `separator`, other than none.
int agreement(std::string_view text, char separator) {
    constexpr int most_rows = 100;
    std::map<int, int> rows_with;
    bool quoted = false;
    int count = 0;
    int rows = 0;
    for (std::size_t at = 0; at <= text.size() && rows < most_rows; ++at) {
        const char letter = at < text.size() ? text[at] : '\n';
        // A quote inside a cell, as in 5" pipe, opens nothing.
        const bool opens = at == 0 || text[at - 1] == '\n' || text[at - 1] == '"' || text[at - 1] == ' ' ||
                           separators.find(text[at - 1]) != std::string_view::npos;
        if (letter == '"') quoted = !quoted && opens;
        if (quoted) continue;
        count += letter == separator ? 1 : 0;
        if (letter != '\n') continue;
        if (count > 0) ++rows_with[count];
        rows += at > 0 && text[at - 1] != '\n' ? 1 : 0;
        count = 0;
    }
    int most = 0;
    for (const auto& [cells, agreeing] : rows_with) most = std::max(most, agreeing);
    return most;
}

char separator_of(std::string_view text) {
    // Tabs beside another separator are padding.
    const bool padded = std::ranges::any_of(std::string_view{",;|"}, [&](char other) {
        return first_line(text).find(std::string{other, '\t'}) != std::string_view::npos;
    });
    char best = ',';
    int most = 0;
    for (const char separator : separators.substr(padded ? 1 : 0)) {
        const int rows = agreement(text, separator);
        if (rows <= most) continue;
        most = rows;
        best = separator;
    }
    return best;
}

bool is_comment(std::string_view line) {
    return line.starts_with('#') && (line.size() == 1 || separators.find(line[1]) == std::string_view::npos);
}

}  // namespace

bool looks_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' \t\r");
    return first != std::string_view::npos && std::string_view{"=+-@"}.find(text[first]) != std::string_view::npos &&
           !parse_real(text.substr(first));
}

RowReader::RowReader(std::string_view text, const Place& place) : text_{text}, place_{place} {
    while (!done() && (trim(first_line(text_)).empty() || is_comment(first_line(text_)))) skip_line();
    const std::string hint = replace_all(lower_case(first_line(text_).substr(0, 20)), "\"", "");
    if (hint.starts_with("sep=") && hint.size() > 4 && trim(hint.substr(5)).empty()) {  // Excel's own hint
        separator_ = hint[4];
        skip_line();
    } else {
        separator_ = separator_of(text_);
    }
}

Csv::Row RowReader::row() {
    Csv::Row row{line_, {}};
    do {
        row.cells.push_back(cell());
    } while (take(separator_));
    skip_line();
    return row;
}

bool RowReader::take(char letter) {
    if (!text_.starts_with(letter)) return false;
    text_.remove_prefix(1);
    return true;
}

void RowReader::skip_line() {
    text_.remove_prefix(first_line(text_).size());
    if (take('\n')) ++line_;
}

std::string RowReader::quoted_text() {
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

std::string RowReader::cell() {
    while (take(' ')) {
    }
    const bool quoted = take('"');
    std::string text = quoted ? quoted_text() : "";
    std::size_t end = 0;
    while (end < text_.size() && text_[end] != separator_ && text_[end] != '\n') ++end;
    if (quoted && !trim(text_.substr(0, end)).empty())
        throw InputError{place_.at(line_), "text follows a closing quote; double the quotes inside a cell"};
    text += text_.substr(0, end);
    text_.remove_prefix(end);
    if (text.starts_with('\'') && looks_like_formula(text)) text.erase(0, 1);
    return std::string{trim(replace_all(std::move(text), "\u00A0", " "))};
}

}  // namespace shoplab
