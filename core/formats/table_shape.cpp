#include "formats/table_shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/cell_value.hpp"
#include "formats/headings.hpp"

namespace shoplab {
namespace {

bool holds_times(const Csv& table, std::size_t column) {
    const auto times =
        std::ranges::count_if(table.rows, [&](const Csv::Row& row) { return CellValue{row.cells[column]}.is_time(); });
    return 2 * times > std::ssize(table.rows);
}

std::size_t distinct_cells(const Csv& table, std::size_t column) {
    std::set<std::string_view> seen;
    for (const Csv::Row& row : table.rows) seen.insert(row.cells[column]);
    return seen.size();
}

/// Whether labels are such as M1, M2 or Job 1, Job 2, for the given letter or meaning.
bool is_numbered_as(const std::string& first, const std::string& second, const char* letter, Meaning meaning) {
    const std::vector<std::string> words = words_in_heading(first);
    return words.size() == 2 && in_one_series(first, second) && (words[0] == letter || meaning_of(words[0]) == meaning);
}

struct LongColumns {
    std::size_t job = 0;
    std::size_t machine = 0;
    std::size_t time = 0;
    std::optional<std::size_t> step;
};

std::optional<LongColumns> find_long_columns(const Csv& table) {
    const std::size_t width = table.header.size();
    std::vector<Meaning> meanings;
    for (const std::string& heading : table.header) meanings.push_back(meaning_of(heading));
    const auto with = [&](auto test) {
        std::vector<std::size_t> found;
        for (std::size_t column = 0; column < width; ++column) {
            if (test(column)) found.push_back(column);
        }
        return found;
    };
    const auto repeats = [&](std::size_t column) { return distinct_cells(table, column) < table.rows.size(); };
    const auto meaning = [&](Meaning wanted) {
        return with([&](std::size_t column) { return meanings[column] == wanted; });
    };
    auto jobs = with(
        [&](std::size_t at) { return (meanings[at] == Meaning::name || meanings[at] == Meaning::id) && repeats(at); });
    if (std::ranges::any_of(meaning(Meaning::name), std::not_fn(repeats))) return std::nullopt;
    std::vector<std::size_t> machines = meaning(Meaning::machine);
    std::vector<std::size_t> steps = meaning(Meaning::step);
    // Of "operation" and "machine", one numbers the steps.
    const auto is_machine_itself = [&](std::size_t at) {
        return words_in_heading(table.header[at])[0].starts_with("ma");
    };
    std::ranges::stable_partition(machines, is_machine_itself);
    if (machines.size() > 1 && holds_times(table, machines[1])) steps.push_back(machines[1]);
    if (machines.empty()) machines = steps;
    std::vector<std::size_t> times = meaning(Meaning::time);
    if (times.empty())
        times = with([&](std::size_t at) { return meanings[at] == Meaning::none && holds_times(table, at); });

    if (!jobs.empty() && !machines.empty() && times.size() == 1)
        return LongColumns{jobs[0], machines[0], times[0], steps.empty() ? std::nullopt : std::optional{steps[0]}};
    // In any language: every pair of two columns of names, with a number.
    if (width == 3 && !holds_times(table, 0) && !holds_times(table, 1) && holds_times(table, 2) && repeats(0) &&
        repeats(1))
        return meanings[0] == Meaning::machine || meanings[1] == Meaning::name ? LongColumns{1, 0, 2}
                                                                               : LongColumns{0, 1, 2};
    return std::nullopt;
}

/// The machines in the order that the rows of every job keep.
std::vector<std::string> common_route(const Csv& table, const LongColumns& at, bool order_is_given) {
    std::vector<std::string> route;
    std::map<std::string, std::size_t> positions;
    for (const Csv::Row& row : table.rows) {
        if (positions.emplace(row.cells[at.machine], route.size()).second) route.push_back(row.cells[at.machine]);
    }
    std::map<std::string, std::size_t> reached;
    for (const Csv::Row& row : table.rows) {
        const std::size_t position = positions[row.cells[at.machine]];
        if (std::exchange(reached[row.cells[at.job]], position) <= position || (order_is_given && !at.step)) continue;
        throw InputError{
            table.place.at(row.line),
            fmt::format("'{}' visits the machines in another order than {}, but a flow shop has one route; if the "
                        "order of the rows means nothing, give the route as --option columns=A,B,…",
                        row.cells[at.job], join_first(route, 8))};
    }
    return route;
}

}  // namespace

bool split_at_spaces(Csv& table) {
    if (table.header.size() != 1 || table.rows.empty() || words_of(table.rows.back().cells[0]).size() < 2) return false;
    std::string text(std::max(table.header_line, 1) - 1, '\n');
    text += join(words_of(table.header[0]), "\t");
    int line = table.header_line;
    for (const Csv::Row& row : table.rows)
        text.append(row.line - std::exchange(line, row.line), '\n') += join(words_of(row.cells[0]), "\t");
    table = parse_csv(text, table.place, ShortRows::pad);
    return true;
}

bool admit_headerless(Csv& table, const std::vector<std::string>& machines) {
    const std::vector<std::string>& first = table.header;
    std::vector<double> numbers;
    for (std::size_t column = 0; column < first.size(); ++column) {
        const CellValue cell{first[column]};
        if (cell.is_time()) numbers.push_back(cell.value);
        if (!cell.is_time() && !table.rows.empty() && holds_times(table, column)) return false;
    }
    const bool is_named = !CellValue{first[0]}.is_time();
    const bool in_series = is_named && !table.rows.empty() && in_one_series(first[0], table.rows[0].cells[0]);
    // "Order 17" and "Pos-A" name one job, but "Job j" heads a column.
    const std::vector<std::string> words = words_in_heading(first[0]);
    const bool names_one = words.size() > 1 && (parse_integer(words.back()) || words.back().size() == 1) &&
                           words.back().find_first_of("ijn") == std::string::npos;
    const bool is_heading_word = meaning_of(first[0]) != Meaning::none && meaning_of(first[0]) != Meaning::doubtful;
    if (numbers.empty() || first[0].empty() || (is_named && !in_series && !names_one && is_heading_word)) return false;
    // Machines may be numbered, as 1, 2, 3 or 10, 20, 30.
    const double step = numbers.size() > 1 ? numbers[1] - numbers[0] : numbers[0];
    const auto breaks_step = [&](double a, double b) { return b - a != step; };
    const bool is_regular = step > 0 && (step == 1 || step == numbers[0]) &&
                            std::ranges::adjacent_find(numbers, breaks_step) == numbers.end();
    if (is_regular && !in_series) {
        const auto is_heading = [&](const std::string& name) { return std::ranges::count(first, name) > 0; };
        if (!machines.empty() && std::ranges::all_of(machines, is_heading)) return false;
        throw InputError{
            table.place.at(table.header_line),
            "this could be a job or the header; put a header above the jobs, with 'job' as its first cell, or if "
            "it is the header, name its machines with --option columns=A,B,…"};
    }
    notice(table.place.at(table.header_line), "the table has no header, so its first row is read as times");
    table.rows.insert(table.rows.begin(), {table.header_line, first});
    table.header.assign(first.size(), "");
    return true;
}

void take_units(Csv& table, std::vector<double>& units) {
    units.clear();
    for (const std::string& heading : table.header) units.push_back(unit_in_heading(heading));
    if (table.rows.size() < 2) return;
    const Csv::Row& row = table.rows.front();
    std::vector<double> below;
    for (const std::string& cell : row.cells) below.push_back(unit_in_heading("(in " + cell + ")"));
    const auto is_time = [](const std::string& cell) { return CellValue{cell}.is_time(); };
    if (std::ranges::any_of(row.cells, is_time) || std::ranges::max(below) == 0) return;
    notice(table.place.at(row.line), "this row has units, and is passed over");
    units = std::move(below);
    table.rows.erase(table.rows.begin());
}

bool gather_long_form(Csv& table, const std::vector<std::string>& machines) {
    const std::optional<LongColumns> found = find_long_columns(table);
    if (!found) return false;
    const LongColumns at = *found;
    std::erase_if(table.rows, [&](const Csv::Row& row) {
        const bool is_total = row.cells[at.machine].empty() && meaning_of(row.cells[at.job]) == Meaning::sum;
        if (is_total) notice(table.place.at(row.line), "this row of totals is passed over");
        return is_total;
    });
    Csv wide = table;
    wide.rows.clear();
    std::map<std::string, std::size_t> jobs;
    for (const Csv::Row& row : table.rows) {
        for (const std::size_t column : {at.job, at.machine}) {
            if (row.cells[column].empty())
                throw InputError{table.place.at(row.line),
                                 fmt::format("the column '{}' is empty here; each row needs its job and its machine",
                                             table.header[column])};
        }
        if (jobs.emplace(row.cells[at.job], jobs.size()).second) wide.rows.push_back(row);
    }
    if (at.step)
        std::ranges::stable_sort(table.rows, {},
                                 [&](const Csv::Row& row) { return CellValue{row.cells[*at.step]}.value; });
    const std::vector<std::string> route = common_route(table, at, !machines.empty());
    if (route.size() * jobs.size() > 4 * table.rows.size() + 100)
        throw InputError{
            table.place,
            "most jobs lack most machines; in a flow shop each job has a time on each, with 0 for no work"};

    // What belongs to a job, such as its due date, stands on all of its rows or on its first.
    std::vector<std::size_t> kept{at.job};
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        if (column == at.job || column == at.machine || column == at.time || column == at.step) continue;
        const auto odd = std::ranges::find_if(table.rows, [&](const Csv::Row& row) {
            return !row.cells[column].empty() && row.cells[column] != wide.rows[jobs[row.cells[at.job]]].cells[column];
        });
        const Meaning meaning = meaning_of(table.header[column]);
        const bool is_data = meaning >= Meaning::due && meaning <= Meaning::quantity;
        if (is_data && odd == table.rows.end()) {
            kept.push_back(column);
        } else if (is_data || (machines.empty() && meaning == Meaning::doubtful)) {
            throw InputError{
                table.place.at(odd != table.rows.end() ? odd->line : table.header_line),
                fmt::format("shoplab cannot use '{}' for single operations; remove that column", table.header[column])};
        } else {
            notice(table.place.at(table.header_line),
                   fmt::format("the column '{}' is passed over", table.header[column]));
        }
    }
    const auto keep = [&](std::vector<std::string>& cells) {
        std::vector<std::string> own;
        for (const std::size_t column : kept) own.push_back(cells[column]);
        own.resize(kept.size() + route.size());
        cells = std::move(own);
    };
    keep(wide.header);
    wide.header[0] = "job";
    std::ranges::copy(route, wide.header.end() - std::ssize(route));
    for (Csv::Row& row : wide.rows) keep(row.cells);
    for (const Csv::Row& row : table.rows) {
        const auto column = kept.size() + (std::ranges::find(route, row.cells[at.machine]) - route.begin());
        std::string& cell = wide.rows[jobs[row.cells[at.job]]].cells[column];
        if (!cell.empty())
            throw InputError{
                table.place.at(row.line),
                fmt::format("'{}' has a time on '{}' already; a route that comes back needs a YAML instance",
                            row.cells[at.job], row.cells[at.machine])};
        cell = row.cells[at.time];
    }
    table = std::move(wide);
    return true;
}

bool has_machines_as_rows(const Csv& table) {
    const std::vector<std::string>& header = table.header;
    if (header.size() > 2 && is_numbered_as(header[1], header[2], "m", Meaning::machine)) return false;
    if (header.size() > 2 && is_numbered_as(header[1], header[2], "j", Meaning::name)) return true;
    // A corner such as "machine / job" names the rows first.
    const std::vector<std::string> corner = words_in_heading(header[0]);
    if (!corner.empty() && meaning_of(corner[0]) == Meaning::name) return false;
    if (table.rows.size() > 1 && is_numbered_as(table.rows[0].cells[0], table.rows[1].cells[0], "m", Meaning::machine))
        return true;
    const auto names_jobs = [](const std::string& heading) { return meaning_of(heading) == Meaning::name; };
    const bool has_job_column = header.size() > 1 && names_jobs(header[1]) && !holds_times(table, 1);
    return !corner.empty() && meaning_of(header[0]) != Meaning::none && meaning_of(corner[0]) == Meaning::machine &&
           !has_job_column;
}

void transpose(Csv& table) {
    const bool has_header = std::ranges::any_of(table.header, std::not_fn(&std::string::empty));
    const bool has_labels = !holds_times(table, 0) || meaning_of(table.header[0]) == Meaning::machine ||
                            (has_header && table.header[0].empty());
    std::vector<std::string> header(has_header ? 1 : 0, "job");
    for (const Csv::Row& row : table.rows) header.push_back(has_labels ? row.cells[0] : "");
    std::vector<Csv::Row> rows;
    for (std::size_t column = has_labels ? 1 : 0; column < table.header.size(); ++column) {
        Csv::Row& turned = rows.emplace_back(Csv::Row{table.header_line});
        if (has_header) turned.cells.push_back(table.header[column]);
        for (const Csv::Row& row : table.rows) turned.cells.push_back(row.cells[column]);
    }
    table.header = std::move(header);
    table.rows = std::move(rows);
}

}  // namespace shoplab
