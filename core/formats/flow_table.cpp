#include "formats/flow_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/table_sums.hpp"
#include "model/instance.hpp"

namespace shoplab {
namespace {

using Columns = std::vector<std::size_t>;

std::vector<CellValue> cells_in(const JobTable& table, std::size_t column) {
    std::vector<CellValue> cells;
    for (const Csv::Row& row : table.rows()) cells.emplace_back(row.cells[column]);
    return cells;
}

[[noreturn]] void refuse_column(const JobTable& table, std::size_t column, const std::string& why) {
    throw InputError{table.header_place(), fmt::format("{} {}; {}", table.describe(column), why, columns_cure)};
}

/// The columns that have numbers, and no heading that makes them something else.
Columns columns_of_times(const JobTable& table) {
    const bool has_header = std::ranges::count(table.header(), "") < std::ssize(table.header());
    Columns columns;
    for (std::size_t column = 0; column < table.header().size(); ++column) {
        const Meaning meaning = table.meaning(column);
        const std::vector<CellValue> cells = cells_in(table, column);
        const auto times = std::ranges::count_if(cells, &CellValue::is_time);
        const auto garbled = std::ranges::count(cells, CellValue::Kind::garbled, &CellValue::kind);
        const auto texts = std::ranges::count(cells, CellValue::Kind::text, &CellValue::kind);
        // Some names of jobs may look like numbers.
        const bool names_jobs = column == 0 && (texts >= times || (has_header && table.header()[0].empty()));
        if (times + garbled == 0 || names_jobs) continue;
        if (meaning == Meaning::doubtful) refuse_column(table, column, "could be a machine or job data");
        if (meaning == Meaning::none || meaning == Meaning::machine || meaning == Meaning::time)
            columns.push_back(column);
    }
    return columns;
}

enum class Numbering { none, ascending, evident };

/// Whether a column's numbers look like those of jobs. A row of sums may end it.
Numbering numbering_of(const JobTable& table, std::size_t column, const Columns& others) {
    std::vector<CellValue> cells = cells_in(table, column);
    while (!cells.empty() && !cells.back().is_time()) cells.pop_back();
    const auto is_whole = [](const CellValue& cell) {
        return cell.kind == CellValue::Kind::number && cell.decimals == 0;
    };
    const auto falls = [](const CellValue& above, const CellValue& below) { return below.value <= above.value; };
    if (cells.empty() || !std::ranges::all_of(cells, is_whole) ||
        std::ranges::adjacent_find(cells, falls) != cells.end())
        return Numbering::none;
    double longest = 0;
    for (const std::size_t other : others) {
        if (other != column) longest = std::max(longest, CellValue{table.rows()[0].cells[other]}.value);
    }
    const bool consecutive = cells.back().value - cells.front().value + 1 == static_cast<double>(cells.size());
    return (consecutive && cells.size() >= 3) || cells.front().value > std::max(100.0, 20 * longest)
               ? Numbering::evident
               : Numbering::ascending;
}

/// Numbers in the first column could be names or times. Takes it out of `columns` if they are names.
std::optional<std::size_t> numbers_as_names(const JobTable& table, Columns& columns) {
    const std::vector<std::string>& header = table.header();
    const auto is_name = [&](std::size_t column) { return table.meaning(column) == Meaning::name; };
    Columns all(header.size());
    std::iota(all.begin(), all.end(), 0);
    if (columns.size() < 2 || columns[0] != 0 || in_one_series(header[0], header[1])) return std::nullopt;
    const Numbering numbering = numbering_of(table, 0, columns);
    const std::string heading = lower_case(header[0]);
    const bool is_named_so = heading.starts_with("job") || heading.starts_with("order");
    const bool has_other_names = std::ranges::any_of(all, is_name);
    if (numbering != Numbering::evident && (header[0].empty() || has_other_names)) return std::nullopt;
    if (!is_named_so && numbering != Numbering::evident && (numbering == Numbering::none || table.rows().size() < 8))
        refuse_column(table, 0, "could be names or times; call it 'job', or put a column of names before it");
    if (!is_named_so)
        notice(table.header_place(),
               fmt::format("{} numbers the jobs; if it is a machine, {}", table.describe(0), columns_cure));
    columns.erase(columns.begin());
    return 0;
}

void drop_summary_columns(JobTable& table, Columns& columns) {
    Columns candidates;
    for (std::size_t column = 0; column < table.header().size(); ++column) {
        if (table.meaning(column) == Meaning::sum || std::ranges::count(columns, column) > 0)
            candidates.push_back(column);
    }
    std::vector<TableLine> lines;
    for (const std::size_t column : candidates) lines.push_back({table.header()[column], cells_in(table, column)});
    const std::vector<Summary> found = find_summaries(lines);
    for (std::size_t at = 0; at < candidates.size(); ++at) {
        const std::size_t column = candidates[at];
        if (found[at] == Summary::false_total) refuse_column(table, column, "looks like totals, but does not add up");
        if (found[at] == Summary::doubt) refuse_column(table, column, "could be a machine or the sum of others");
        if (found[at] == Summary::none) continue;
        const bool stays = found[at] == Summary::coincidence;
        notice(table.header_place(),
               fmt::format("{} sums up the others, {}; {}", table.describe(column),
                           stays ? "but is read as a machine" : "and is passed over", columns_cure));
        if (stays) continue;
        table.use(column);
        std::erase(columns, column);
    }
}

void question_headings(const JobTable& table) {
    const auto has = [&](const char* name) { return std::ranges::count(table.header(), name, lower_case) > 0; };
    if (has("first") && has("wait") && has("second"))
        throw InputError{table.header_place(), "first, wait and second are the columns of --problem group-machines"};
}

/// What shows only in the numbers, under a heading that says nothing.
void question_columns(const JobTable& table, const Columns& columns) {
    const std::vector<std::string>& header = table.header();
    const bool has_header = std::ranges::count(header, "") < std::ssize(header);
    for (const std::size_t column : columns) {
        if (header[column].empty() && has_header) refuse_column(table, column, "needs the name of its machine");
    }
    if (columns.size() < 2) return;
    if (table.rows().size() >= 4 && !in_one_series(header[columns[0]], header[columns[1]]) && columns[0] > 0 &&
        numbering_of(table, columns[0], columns) == Numbering::evident)
        refuse_column(table, columns[0], "could number the jobs or be a machine");
    const auto exceeds_the_rest = [&](const Csv::Row& row) {
        double rest = 0;
        for (const std::size_t column : columns)
            rest += column != columns.back() ? CellValue{row.cells[column]}.value : 0;
        return CellValue{row.cells[columns.back()]}.value > rest;
    };
    if (columns.size() >= 3 && table.rows().size() >= 3 && std::ranges::all_of(table.rows(), exceeds_the_rest) &&
        !in_one_series(header[columns.back()], header[columns[0]])) {
        notice(table.header_place(),
               fmt::format("{} is read as a machine, though it exceeds all the others together, as due dates would; {}",
                           table.describe(columns.back()), columns_cure));
    }
}

/// A machine of the option `columns`: by its heading, or in a table without any by its number.
std::size_t chosen_column(JobTable& table, const std::string& name) {
    const std::int64_t number = parse_integer(name).value_or(0);
    const bool by_number =
        std::ranges::count(table.header(), name) == 0 && number >= 1 && number <= std::ssize(table.header());
    if (!by_number) return table.require(name);
    table.use(number - 1);
    return number - 1;
}

}  // namespace

Node read_flow_table(JobTable& table, const Node& document) {
    table.reshape();
    const Node* given = document.find("machines");
    std::vector<std::string> known = given != nullptr ? read_names(*given, "M", "machine") : std::vector<std::string>{};
    if (given != nullptr && !table.chosen().empty() && table.chosen().size() != known.size())
        given->fail(fmt::format("there are {}, but the option columns names {}", count_of(known.size(), "machine"),
                                table.chosen().size()));
    if (!table.chosen().empty()) known = table.chosen();

    Columns columns;
    std::optional<std::size_t> names;
    for (const std::string& name : known) columns.push_back(chosen_column(table, name));
    if (known.empty()) {
        columns = columns_of_times(table);
        names = numbers_as_names(table, columns);
        if (names) table.use(*names);
    }
    table.drop_summary_rows(columns);
    if (known.empty()) {
        question_headings(table);
        drop_summary_columns(table, columns);
        question_columns(table, columns);
        for (const std::size_t column : columns) table.use(column);
    }
    if (columns.empty()) {
        throw InputError{
            table.header_place(),
            fmt::format("this is no instance that shoplab knows; a table of jobs has a column of names and then one of "
                        "times for each machine, with commas, semicolons or tabs between them, and {}",
                        columns_cure)};
    }
    if (const auto better = table.take_names()) names = better;
    table.take_dates(document);
    table.settle_rest(known);
    table.require_one_unit(columns);
    if (known.empty() && columns.size() > table.rows().size() && table.is_guessed())
        notice(table.header_place(),
               fmt::format("read as {} on {}; if each row is a machine, give --option layout=machines",
                           count_of(table.rows().size(), "job"), count_of(columns.size(), "machine")));

    Node machines = table.new_list();
    for (const std::size_t column : columns) {
        const std::string& heading = table.header()[column];
        machines.push(Node::string(heading.empty() ? "M" + std::to_string(machines.items().size() + 1) : heading,
                                   table.header_place()));
    }
    Node jobs = table.new_list();
    for (const Csv::Row& row : table.rows()) {
        Node job = table.job(row, names);
        Node processing{Node::Kind::list, "", job.place()};
        for (const std::size_t column : columns) processing.push(table.number(row, column));
        job.add("processing", std::move(processing));
        jobs.push(std::move(job));
    }
    return with_key(given != nullptr ? document : with_key(document, "machines", std::move(machines)), "jobs",
                    std::move(jobs));
}

}  // namespace shoplab
