#include "formats/job_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "model/instance.hpp"

namespace shoplab {
namespace {

bool is_one_of(const std::string& cell, std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, lower_case(cell)) > 0;
}

bool is_total(const std::string& cell) { return is_one_of(cell, {"total", "totals", "sum", "grand total"}); }
bool heads_names(const std::string& cell) { return is_one_of(cell, {"", "#", "job", "jobs", "name", "id"}); }
bool is_number(const std::string& cell) { return parse_real(replace_all(cell, ",", ".")).has_value(); }

std::string without_digits(std::string text) {
    std::erase_if(text, [](char letter) { return letter >= '0' && letter <= '9'; });
    return text;
}

/// The column of names in a table whose other columns are all machines. Numbers in the first column could be times.
std::optional<std::size_t> find_names(JobTable& table) {
    const std::vector<std::string>& header = table.header();
    const std::optional<std::size_t> names = table.take_names();
    const auto is_numbered = [](const Csv::Row& row) { return is_number(row.cells[0]); };
    if (heads_names(header[*names]) || !std::ranges::all_of(table.rows(), is_numbered)) return names;
    if (without_digits(header[0]) != header[0] && without_digits(header[0]) == without_digits(header[1]))
        return std::nullopt;
    const auto out_of_order = [](const Csv::Row& above, const Csv::Row& below) {
        return !parse_integer(above.cells[0]) || parse_integer(above.cells[0]) >= parse_integer(below.cells[0]);
    };
    const std::string heading = lower_case(header[0]);
    if (heading.starts_with("job") || heading.starts_with("order") ||
        std::ranges::adjacent_find(table.rows(), out_of_order) == table.rows().end())
        return names;
    throw InputError{table.header_place(), fmt::format("the numbers under '{}' could be names or times; call that "
                                                       "column 'job', or put a column of names before it",
                                                       one_line(header[0]))};
}

}  // namespace

JobTable::JobTable(Csv csv) : csv_{std::move(csv)}, used_(csv_.header.size()) {
    const std::vector<std::string>& header = csv_.header;
    if (csv_.rows.empty())
        throw InputError{header_place(), "this is no instance: read as a table, it has a header but no job"};
    if (header.size() > 1 && std::all_of(header.begin() + 1, header.end(), is_number) && !heads_names(header[0])) {
        throw InputError{
            header_place(),
            "this could be a job or the header; put a header above the jobs, with 'job' as its first cell"};
    }
    if (const Csv::Row& last = csv_.rows.back(); is_total(last.cells[0]))
        throw InputError{csv_.place.at(last.line), "this looks like a row of totals; remove it, or rename the job"};
}

std::optional<std::size_t> JobTable::take(std::string_view name) {
    const std::optional<std::size_t> column = csv_.find_column(name);
    if (column) used_[*column] = true;
    return column;
}

std::size_t JobTable::require(std::string_view name) {
    const std::size_t column = csv_.column(name);
    used_[column] = true;
    return column;
}

std::optional<std::size_t> JobTable::take_names() {
    for (const char* heading : {"job", "name"}) {
        if (const auto column = csv_.find_column(heading); column && !used_[*column] && !heads_names(header()[0]))
            return take(heading);
    }
    if (used_[0]) return std::nullopt;
    used_[0] = true;
    return 0;
}

void JobTable::require_all_used(const std::vector<std::string>& known) const {
    for (std::size_t column = 0; column < used_.size(); ++column) {
        if (used_[column] ||
            std::ranges::all_of(rows(), [&](const Csv::Row& row) { return row.cells[column].empty(); }))
            continue;
        throw InputError{header_place(), fmt::format("this problem has no use for the column '{}'{}",
                                                     one_line(header()[column]), suggest(header()[column], known))};
    }
}

Node JobTable::text(const Csv::Row& row, std::size_t column) const {
    const Place place = csv_.place.at(row.line);
    if (row.cells[column].empty())
        throw InputError{place, fmt::format("the column '{}' is empty here", one_line(header()[column]))};
    return Node::string(row.cells[column], place);
}

Node JobTable::number(const Csv::Row& row, std::size_t column) const {
    return {Node::Kind::bare, csv_.number(row, column), csv_.place.at(row.line)};
}

Node JobTable::job(const Csv::Row& row, std::optional<std::size_t> names) const {
    Node job{Node::Kind::map, "", csv_.place.at(row.line)};
    if (names) job.add("name", text(row, *names));
    return job;
}

Node with_key(const Node& document, const std::string& key, Node value) {
    Node changed{Node::Kind::map, "", document.place()};
    for (std::size_t index = 0; index < document.keys().size(); ++index) {
        if (document.keys()[index].as_text() != key) changed.add(document.keys()[index], document.values()[index]);
    }
    changed.add(key, std::move(value));
    return changed;
}

Node read_flow_table(JobTable& table, const Node& document) {
    const std::vector<std::string>& header = table.header();
    Node machines = table.new_list();
    std::vector<std::size_t> columns;
    std::optional<std::size_t> names;
    if (const Node* given = document.find("machines")) {
        machines = *given;
        const std::vector<std::string> known = read_names(machines, "M", "machine");
        for (const std::string& name : known) columns.push_back(table.require(name));
        names = table.take_names();
        table.require_all_used(known);
    } else {
        if (header.size() < 2) {
            throw InputError{table.header_place(),
                             "this is no instance that shoplab knows; a table of jobs has a column of names and then "
                             "one for each machine, with commas, semicolons or tabs between them"};
        }
        names = find_names(table);
        for (std::size_t column = 0; column < header.size(); ++column) {
            if (column == names) continue;
            if (is_total(header[column]))
                throw InputError{table.header_place(), "a column looks like totals; remove it, or rename the machine"};
            if (is_one_of(header[column], {"wait"}) && table.take("first") && table.take("second"))
                throw InputError{table.header_place(),
                                 "first, wait and second are the columns of --problem group-machines"};
            if (header[column].empty())
                throw InputError{table.header_place(),
                                 fmt::format("column {} needs the name of its machine", column + 1)};
            machines.push(Node::string(header[column], table.header_place()));
            columns.push_back(column);
        }
    }

    Node jobs = table.new_list();
    for (const Csv::Row& row : table.rows()) {
        Node job = table.job(row, names);
        Node processing{Node::Kind::list, "", job.place()};
        for (const std::size_t column : columns) processing.push(table.number(row, column));
        job.add("processing", std::move(processing));
        jobs.push(std::move(job));
    }
    return with_key(with_key(document, "machines", std::move(machines)), "jobs", std::move(jobs));
}

}  // namespace shoplab
