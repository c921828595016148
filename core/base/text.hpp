#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shoplab {

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
/// The pieces between runs of white space.
std::vector<std::string> words_of(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");
/// "a, b and 7 more".
std::string join_first(const std::vector<std::string>& parts, std::size_t most);
std::string replace_all(std::string text, std::string_view from, std::string_view to);
/// Turns control characters, line breaks included, into spaces.
std::string one_line(std::string_view text);
/// The number of characters in UTF-8 text.
std::size_t text_width(std::string_view text);
/// At most `width` characters, the last of them an ellipsis if any were cut.
std::string shorten(std::string_view text, std::size_t width);

/// `text` in lines of at most 100 columns, each indented.
std::string wrap(const std::string& text, std::size_t indent);

/// The whole of `text` as a number in base ten, whatever the locale. Infinities and NaN are no numbers.
std::optional<std::int64_t> parse_integer(std::string_view text);
std::optional<double> parse_real(std::string_view text);

/// The shortest text that reads back as `value`.
std::string format_real(double value);
/// A fixed number of decimals, with no sign on zero.
std::string format_fixed(double value, int decimals);
/// "0.4 s", "3 min 20 s", "2 h 05 min".
std::string format_duration(double seconds);
/// With an ASCII first letter in upper case.
std::string capitalised(std::string text);
/// "1 run", "2 runs".
std::string count_of(std::size_t count, std::string_view noun);

/// The `name` of each item.
template <class Items>
std::vector<std::string> names_of(const Items& items) {
    std::vector<std::string> names;
    for (const auto& item : items) names.emplace_back(item.name);
    return names;
}

/// The item with this `name`, or null.
template <class Items>
auto* find_named(Items& items, std::string_view name) {
    for (auto& item : items) {
        if (item.name == name) return &item;
    }
    return decltype(&*items.begin()){};
}

}  // namespace shoplab
