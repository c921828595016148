#include "stats/csv_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/text.hpp"

namespace shoplab::stats {
namespace {

/// `text` times 10^decimals, if that is a whole number of at most 36 digits.
std::optional<__int128_t> scaled(std::string_view text, int decimals) {
    const std::size_t exponent_at = text.find_first_of("eE");
    std::int64_t shift =
        decimals +
        (exponent_at == std::string_view::npos ? 0 : parse_integer(text.substr(exponent_at + 1)).value_or(1000));
    __int128_t value = 0;
    int digits = 0;
    bool in_fraction = false;
    for (const char letter : text.substr(0, exponent_at)) {
        in_fraction |= letter == '.';
        if (letter < '0' || letter > '9') continue;
        if (++digits > 36) return std::nullopt;
        value = (value * 10) + (letter - '0');
        shift -= in_fraction ? 1 : 0;
    }
    if (shift < 0 || shift > 36 - digits) return std::nullopt;
    for (; shift > 0; --shift) value *= 10;
    return text.starts_with('-') ? -value : value;
}

/// a - b, rounded only after the subtraction where the digits allow: they may share more digits than a double holds.
double difference(const std::string& a, const std::string& b) {
    constexpr int decimals = 15;
    const auto exact_a = scaled(a, decimals);
    const auto exact_b = scaled(b, decimals);
    if (!exact_a || !exact_b) return parse_real(a).value() - parse_real(b).value();
    return static_cast<double>(static_cast<long double>(*exact_a - *exact_b) / 1e15L);
}

/// Levels are never merged, as Low and low may be meant to differ. But a slip would change the analysis unnoticed.
void warn_of_misspellings(const Factor& factor, std::vector<std::string>& warnings) {
    std::vector<std::size_t> counts(factor.levels.size());
    for (const int code : factor.codes) {
        if (code != Factor::absent) ++counts[code];
    }
    std::map<std::string, std::string> spellings;
    std::vector<std::string> lone;
    for (std::size_t level = 0; level < counts.size(); ++level) {
        const std::string& text = factor.levels[level];
        const auto number = parse_real(text);
        const auto [other, is_new] = spellings.emplace(number ? format_real(*number) : lower_case(text), text);
        if (!is_new)
            warnings.push_back(
                fmt::format("'{}' and '{}' count as two levels of {}.", other->second, text, factor.name));
        if (counts[level] == 1) lone.push_back("'" + text + "'");
    }
    if (lone.empty() || lone.size() == counts.size()) return;
    warnings.push_back(
        fmt::format("Levels of {} with only one row, which may be misspelt: {}.", factor.name, join_first(lone, 5)));
}

}  // namespace

Design read_design(const Csv& table, const std::string& response, const std::vector<std::string>& factors,
                   const std::string& block, std::vector<std::string>& warnings) {
    Design design{response};
    std::set<std::size_t> used;
    const auto column_of = [&](const std::string& name) {
        if (!used.insert(table.column(name)).second)
            throw InputError{fmt::format("the column '{}' is named twice among the response, factors and block", name)};
        return table.column(name);
    };
    const std::size_t response_column = column_of(response);
    std::vector<std::size_t> columns;
    for (const std::string& name : factors) columns.push_back(column_of(design.factors.emplace_back(name).name));
    const std::size_t block_column = block.empty() ? 0 : column_of(design.block.emplace(block).name);

    std::string first;
    std::size_t skipped = 0;
    for (const Csv::Row& row : table.rows) {
        const std::string& cell = row.cells[response_column];
        if (cell.empty() || cell == "NA") {
            ++skipped;
            continue;
        }
        const std::string number = table.number(row, response_column);
        if (std::abs(parse_real(number).value()) > 1e70)
            throw InputError{table.place.at(row.line), fmt::format("the response {} is too large to analyse", number)};
        if (first.empty()) first = number;
        design.response.push_back(difference(number, first));
        for (std::size_t index = 0; index < columns.size(); ++index) {
            const std::string level = table.value(row, columns[index]);
            design.factors[index].add(level.empty() ? nullptr : &level);
        }
        if (!design.block) continue;
        if (row.cells[block_column].empty())
            throw InputError{table.place.at(row.line), fmt::format("the block column '{}' is empty here", block)};
        const std::string level = table.value(row, block_column);
        design.block->add(&level);
    }
    if (design.response.size() < 2)
        throw InputError{table.place, fmt::format("the column '{}' needs at least two values", response)};
    design.offset = parse_real(first).value();
    if (skipped > 0) warnings.push_back("Left out for lack of a response: " + count_of(skipped, "row") + ".");
    for (const Factor& factor : design.factors) warn_of_misspellings(factor, warnings);
    if (design.block) warn_of_misspellings(*design.block, warnings);
    return design;
}

}  // namespace shoplab::stats
