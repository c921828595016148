#include "analysis/table_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/table_summaries.hpp"
#include "base/text.hpp"
#include "formats/cell_value.hpp"
#include "formats/headings.hpp"
#include "io/workbook.hpp"

namespace shoplab {
namespace {

using stats::Design;
using stats::Factor;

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

bool is_missing(const std::string& cell) {
    static const std::vector<std::string> words =
        words_of("na n/a nan -nan inf +inf -inf infinity -infinity ∞ -∞ null none - – #n/a #nv #n/d");
    return cell.empty() || std::ranges::count(words, lower_case(cell)) > 0 ||
           (cell.starts_with('#') && cell.ends_with('!') && cell != uncomputed_cell);
}

void drop_summaries(Csv& table, const std::vector<std::string>& blocks, const std::vector<std::string>& factors,
                    const std::vector<std::size_t>& values, std::vector<std::string>& warnings) {
    std::vector<std::size_t> keys;
    for (const auto* names : {&blocks, &factors}) {
        for (const std::string& name : *names) keys.push_back(table.column(name));
    }
    // A label such as "Average" may also stand in a first column that the analysis does not use.
    std::vector<int> lines = drop_summary_rows(table, keys, blocks.size(), values);
    const int last_line = table.rows.empty() ? 0 : table.rows.back().line;
    std::erase_if(table.rows, [&](const Csv::Row& row) {
        const bool has_no_keys = std::ranges::all_of(keys, [&](std::size_t key) { return row.cells[key].empty(); });
        const bool is_unused = std::ranges::count(keys, 0) == 0 && (has_no_keys || row.line == last_line);
        const Meaning meaning = is_unused && !row.cells[0].empty() ? meaning_of(row.cells[0]) : Meaning::none;
        const bool is_summary =
            (meaning == Meaning::sum || meaning == Meaning::statistic) && (has_no_keys || blocks.empty());
        if (is_summary) lines.push_back(row.line);
        return is_summary;
    });
    if (!lines.empty())
        warnings.push_back(fmt::format("Left out as averages or sums of other rows: {}, from line {}.",
                                       count_of(lines.size(), "row"), std::ranges::min(lines)));
}

Design design_in(const Csv& table, const std::string& response, const std::vector<std::string>& factors,
                 const std::vector<std::string>& blocks, std::vector<std::string>& warnings) {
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
    std::vector<std::size_t> block_columns;
    for (const std::string& name : blocks) block_columns.push_back(column_of(name));
    if (!blocks.empty()) design.block.emplace(join(blocks, "+"));

    std::string first;
    std::size_t skipped = 0;
    for (const Csv::Row& row : table.rows) {
        const std::string& cell = row.cells[response_column];
        if (is_missing(cell)) {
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
        std::string level;
        for (const std::size_t column : block_columns) {
            if (row.cells[column].empty())
                throw InputError{table.place.at(row.line),
                                 fmt::format("the block column '{}' is empty here", table.header[column])};
            level += (level.empty() ? "" : " / ") + table.value(row, column);
        }
        design.block->add(&level);
    }
    if (design.response.size() < 2)
        throw InputError{table.place, fmt::format("the column '{}' needs at least two values", response)};
    design.offset = parse_real(first).value();
    if (skipped > 0) warnings.push_back("Left out for lack of a finite response: " + count_of(skipped, "row") + ".");
    for (const Factor& factor : design.factors) warn_of_misspellings(factor, warnings);
    if (design.block) warn_of_misspellings(*design.block, warnings);
    return design;
}

}  // namespace

Design read_design(Csv table, const std::string& response, const std::vector<std::string>& factors,
                   const std::vector<std::string>& blocks, std::vector<std::string>& warnings) {
    drop_summaries(table, blocks, factors, {table.column(response)}, warnings);
    return design_in(table, response, factors, blocks, warnings);
}

Design read_wide_design(Csv table, const std::vector<std::string>& levels, std::vector<std::string> blocks,
                        std::vector<std::string>& warnings) {
    std::vector<std::size_t> values;
    for (const std::string& level : levels) values.push_back(table.column(level));
    std::vector<std::size_t> keys;
    for (const std::string& block : blocks) keys.push_back(table.column(block));
    std::vector<std::string> others;
    for (std::size_t column = 0; column < table.header.size() && levels.empty(); ++column) {
        if (std::ranges::count(keys, column) > 0) continue;
        const std::string heading = lower_case(table.header[column]);
        const Meaning meaning = meaning_of(heading);
        const bool describes = meaning == Meaning::id || meaning == Meaning::name || meaning == Meaning::machine ||
                               meaning == Meaning::sum || meaning == Meaning::statistic ||
                               std::ranges::count(words_of("m seed instance run replication rep size"), heading) > 0;
        const auto is_number = [&](const Csv::Row& row) {
            return CellValue{row.cells[column]}.kind == CellValue::Kind::number;
        };
        describes || heading.empty() || std::ranges::none_of(table.rows, is_number)
            ? others.push_back("'" + table.header[column] + "'")
            : values.push_back(column);
    }
    if (values.size() < 2)
        throw InputError{table.place,
                         "a wide table needs at least two columns of numbers beside the blocks; --columns names them"};
    if (!others.empty())
        warnings.push_back("Passed over as no results: " + join_first(others, 8) +
                           ". --columns names those to compare.");
    // Without blocks, the rows' labels are in the first column that has no results.
    std::size_t labels = 0;
    while (std::ranges::count(values, labels) > 0) ++labels;
    drop_summaries(table, blocks.empty() && labels < table.header.size() ? std::vector{table.header[labels]} : blocks,
                   {}, values, warnings);

    Csv narrow = table;
    narrow.header = blocks.empty() ? std::vector<std::string>{"row"} : blocks;
    blocks = narrow.header;
    narrow.header.insert(narrow.header.end(), {"column", "value"});
    narrow.rows.clear();
    for (const Csv::Row& row : table.rows) {
        for (const std::size_t column : values) {
            if (!is_missing(row.cells[column])) table.number(row, column);  // Its error names the right column.
            std::vector<std::string>& cells = narrow.rows.emplace_back(Csv::Row{row.line}).cells;
            if (keys.empty()) cells.push_back(std::to_string(row.line));
            for (const std::size_t key : keys) cells.push_back(row.cells[key]);
            cells.insert(cells.end(), {table.header[column], row.cells[column]});
        }
    }
    return design_in(narrow, "value", {"column"}, blocks, warnings);
}

}  // namespace shoplab
