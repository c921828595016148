#include "analysis/table_summaries.hpp"

#include <algorithm>
#include <map>

#include "formats/cell_value.hpp"
#include "formats/headings.hpp"

namespace shoplab {
namespace {

/// Whether each of `rows` is the mean or the sum of the other rows that share its keys, but for `column` and those that
/// it leaves empty. Unless they are `named` so, there must be too many of them for chance.
bool sum_up_others(const Csv& table, const std::vector<bool>& rows, const std::vector<bool>& dropped,
                   std::size_t column, const std::vector<std::size_t>& keys, const std::vector<std::size_t>& values,
                   bool named) {
    struct Group {
        double sum = 0;
        std::size_t count = 0;
        double least = INFINITY;
    };
    const Csv::Row& sample = table.rows[std::ranges::find(rows, true) - rows.begin()];
    const auto key_of = [&](const Csv::Row& row, std::size_t value) {
        std::vector<std::string_view> key{table.header[value]};
        for (const std::size_t at : keys)
            key.emplace_back(at == column || sample.cells[at].empty() ? std::string_view{} : row.cells[at]);
        return key;
    };
    std::map<std::vector<std::string_view>, Group> groups;
    std::size_t matches = 0;
    for (const bool of_summaries : {false, true}) {
        for (std::size_t index = 0; index < rows.size(); ++index) {
            for (std::size_t at = 0; at < values.size() && rows[index] == of_summaries && !dropped[index]; ++at) {
                const CellValue cell{table.rows[index].cells[values[at]]};
                if (!cell.is_time()) continue;
                Group& group = groups[key_of(table.rows[index], values[at])];
                if (!of_summaries) {
                    group = {group.sum + cell.value, group.count + 1, std::min(group.least, cell.value)};
                    continue;
                }
                const double mean = group.sum / static_cast<double>(std::max<std::size_t>(group.count, 1));
                if (group.count < 2 || !(cell.shows(mean, 1) || cell.shows(group.sum, group.count))) return false;
                // Equal values are their own mean.
                matches += !cell.shows(group.least, 1) && (named || group.count >= 3) ? 1 : 0;
            }
        }
    }
    return matches >= (named ? 1 : 2);
}

}  // namespace

std::vector<int> drop_summary_rows(Csv& table, const std::vector<std::size_t>& keys, std::size_t blocks,
                                   const std::vector<std::size_t>& values) {
    std::vector<bool> dropped(table.rows.size());
    for (std::size_t at = 0; at < keys.size() && !table.rows.empty(); ++at) {
        const std::size_t column = keys[at];
        std::map<std::string, bool> is_named;
        for (const Csv::Row& row : table.rows) is_named.emplace(row.cells[column], false);
        for (auto& [level, named] : is_named) {
            const Meaning meaning = meaning_of(level);
            named = (meaning == Meaning::sum || meaning == Meaning::statistic) && words_in_heading(level).size() <= 2;
            const std::string& last = table.rows.back().cells[column];
            const bool is_like_others = is_named.size() > 1 && in_one_series(last, table.rows.front().cells[column]);
            if (!named && !(level == last && !is_like_others)) continue;
            std::vector<bool> rows;
            bool lacks_keys = true;
            for (const Csv::Row& row : table.rows) {
                rows.push_back(row.cells[column] == level);
                lacks_keys = lacks_keys && (!rows.back() || std::ranges::any_of(keys, [&](std::size_t key) {
                                 return row.cells[key].empty();
                             }));
            }
            // A factor may well have a level called "mean", but a block has none.
            const bool by_name = named && (at < blocks || lacks_keys);
            if (!by_name && !sum_up_others(table, rows, dropped, column, keys, values, named || lacks_keys)) continue;
            for (std::size_t index = 0; index < rows.size(); ++index) dropped[index] = dropped[index] || rows[index];
        }
    }
    std::vector<int> lines;
    std::vector<Csv::Row> kept;
    for (std::size_t index = 0; index < dropped.size(); ++index) {
        dropped[index] ? lines.push_back(table.rows[index].line) : kept.push_back(std::move(table.rows[index]));
    }
    table.rows = std::move(kept);
    return lines;
}

}  // namespace shoplab
