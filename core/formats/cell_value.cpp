#include "formats/cell_value.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "formats/headings.hpp"

namespace shoplab {
namespace {

/// Such as 2024-05-01, 1.5.24 or 5/1/2024 14:30, but not 1.234.567.
bool looks_like_date(const std::string& cell) {
    return std::ranges::any_of(std::string_view{"-/."}, [&](char mark) {
        const std::vector<std::string> parts = split(cell.substr(0, cell.find_first_of(" T")), mark);
        return parts.size() == 3 && parts[1].size() <= 2 && parse_integer(parts[0]) && parse_integer(parts[1]);
    });
}

bool looks_garbled(const std::string& cell) {
    const std::string lower = lower_case(cell);
    if (lower == "nan" || lower == "inf" || lower == "#n/a" || lower == "#nv") return true;
    if (cell.starts_with('=') || (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?')))) return true;
    if (cell[0] < '0' || cell[0] > '9' || looks_like_date(cell)) return false;
    // Digits with marks, ranges or units between them.
    return std::ranges::all_of(words_in_heading(replace_all(replace_all(cell, "\u202F", " "), "\u2009", " ")),
                               [](const std::string& word) {
                                   return word.find_first_not_of("0123456789") == std::string::npos || word == "m" ||
                                          seconds_of_unit(word) > 0;
                               });
}

}  // namespace

CellValue::CellValue(const std::string& cell) {
    if (cell.empty()) return;
    const std::vector<std::string> parts = split(replace_all(replace_all(cell, ",", "."), "−", "-"), ':');
    const std::optional<double> last = parse_real(parts.back());
    const std::size_t point = parts.back().find('.');
    decimals = point == std::string::npos ? 0 : static_cast<int>(parts.back().size() - point - 1);
    kind = !last || parts.size() > 3 ? Kind::text : parts.size() == 1 ? Kind::number : Kind::clock;
    for (std::size_t field = 0; field < parts.size() && is_time(); ++field) {
        const bool is_last = field + 1 == parts.size();
        const double number = is_last ? *last : static_cast<double>(parse_integer(parts[field]).value_or(-1));
        if (kind == Kind::clock && (number < 0 || cell[0] == '-' || (field > 0 && number >= 60))) kind = Kind::text;
        value = (60 * value) + number;
    }
    fields = kind == Kind::clock ? static_cast<int>(parts.size()) : 0;
    if (kind == Kind::text && looks_garbled(cell)) kind = Kind::garbled;
    if (!is_time()) value = 0;
}

bool CellValue::shows(double exact, std::size_t addends) const {
    const double rounding =
        decimals == 0 ? 0 : 0.5 * std::pow(10, -decimals) * static_cast<double>(1 + (decimals > 1 ? addends : 0));
    return is_time() && std::abs(value - exact) <= rounding + 1e-5 + (1e-12 * std::abs(exact));
}

}  // namespace shoplab
