#include "base/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"

namespace shoplab {
namespace {

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string Place::describe(std::string_view message) const {
    if (!source) return std::string{message};
    if (line == 0) return fmt::format("{}: {}", *source, message);
    if (column == 0) return fmt::format("{}:{}: {}", *source, line, message);
    return fmt::format("{}:{}:{}: {}", *source, line, column, message);
}

std::string suggest(std::string_view word, const std::vector<std::string>& valid) {
    if (valid.empty()) return "";
    const std::string typed = lower_case(word);
    const std::string* nearest = nullptr;
    std::size_t least = 2 + (typed.size() / 3);
    for (const std::string& name : valid) {
        const bool begun = typed.size() >= 3 && name.starts_with(typed);
        const std::size_t distance = std::min(edit_distance(typed, lower_case(name)), begun ? 2 : least);
        if (distance < least && distance < name.size()) {
            least = distance;
            nearest = &name;
        }
    }
    if (nearest != nullptr) return fmt::format("; did you mean '{}'?", *nearest);
    return "; choose from " + join_first(valid, 16);
}

}  // namespace shoplab
