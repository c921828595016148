#include "render/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "io/csv.hpp"
#include "io/file.hpp"
#include "render/escape.hpp"

namespace shoplab {
namespace {

using Row = std::vector<Cell>;

std::vector<bool> numeric_columns(const Table& table) {
    std::vector<bool> numeric(table.header.size());
    for (const Row& row : table.rows) {
        for (std::size_t column = 0; column < row.size(); ++column)
            numeric[column] = numeric[column] || !row[column].exact.empty();
    }
    return numeric;
}

Row header_row(const Table& table) { return {table.header.begin(), table.header.end()}; }

/// The row's cells as `form(cell, column)` writes them.
template <class Form>
std::vector<std::string> each_cell(const Row& row, const Form& form) {
    std::vector<std::string> cells;
    for (std::size_t column = 0; column < row.size(); ++column) cells.push_back(form(row[column], column));
    return cells;
}

Cell shown_as(double value, std::string text) {
    Cell cell{std::move(text)};
    cell.exact = fmt::format("{:.10g}", value);
    return cell;
}

}  // namespace

Cell Cell::fixed(std::optional<double> value, int decimals) {
    return value && std::isfinite(*value) ? shown_as(*value, format_fixed(*value, decimals)) : Cell{};
}

Cell Cell::significant(std::optional<double> value, int digits) {
    if (!value || !std::isfinite(*value) || *value == 0) return fixed(value, 0);
    const int magnitude = static_cast<int>(std::floor(std::log10(std::abs(*value))));
    if (magnitude < -6 || magnitude > 11) return shown_as(*value, fmt::format("{:.{}g}", *value, digits));
    return fixed(value, std::max(0, digits - 1 - magnitude));
}

Cell Cell::probability(std::optional<double> value) {
    return value && *value < 1e-4 ? shown_as(*value, "<0.0001") : fixed(value, 4);
}

Cell Cell::number(const std::string& exact_text) {
    Cell cell{exact_text};
    cell.exact = exact_text;
    return cell;
}

void Table::drop_empty_columns() {
    for (auto column = std::ssize(header) - 1; column >= 0 && !rows.empty(); --column) {
        if (!std::ranges::all_of(rows, [&](const Row& row) { return row[column].text.empty(); })) continue;
        header.erase(header.begin() + column);
        for (Row& row : rows) row.erase(row.begin() + column);
    }
}

Table Table::spelt_out() const {
    Table table = *this;
    const auto [column, count] = std::exchange(table.spelling, {});
    if (count == 0) return table.shown();
    const auto replace = [at = static_cast<std::ptrdiff_t>(column),
                          last = static_cast<std::ptrdiff_t>(count)](auto& cells) {
        std::rotate(cells.begin() + at + 1, cells.end() - last, cells.end());
        cells.erase(cells.begin() + at);
    };
    replace(table.header);
    for (Row& row : table.rows) {
        for (std::size_t index = row.size() - count; index < row.size(); ++index)
            row[index].strong = row[column].strong;
        replace(row);
    }
    return table.shown();
}

Table Table::shown() const {
    Table table = *this;
    table.header.resize(header.size() - std::exchange(table.spelling, {}).second);
    for (Row& row : table.rows) row.resize(table.header.size());
    for (const std::string& heading : std::exchange(table.csv_only, {})) {
        const auto column = std::ranges::find(table.header, heading) - table.header.begin();
        if (column == std::ssize(table.header)) continue;
        table.header.erase(table.header.begin() + column);
        for (std::vector<Cell>& row : table.rows) row.erase(row.begin() + column);
    }
    return table;
}

Table Table::head(std::size_t most, const std::string& where) const {
    if (rows.size() <= most) return *this;
    Table cut{name,  title,    header,  {rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(most)},
              notes, csv_only, spelling};
    cut.notes.insert(cut.notes.begin(),
                     fmt::format("The first {} of {} rows; all are in {}.", most, rows.size(), where));
    return cut;
}

std::string Table::to_text() const {
    if (!csv_only.empty() || spelling.second > 0) return shown().to_text();
    const std::vector<bool> numeric = numeric_columns(*this);
    std::vector<Row> lines{header_row(*this)};
    lines.insert(lines.end(), rows.begin(), rows.end());
    std::vector<std::size_t> widths(header.size());
    for (const Row& row : lines) {
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], text_width(one_line(row[column].text)));
    }
    std::string out = title.empty() ? "" : one_line(title) + "\n";
    for (const Row& row : lines) {
        std::string line = join(each_cell(row,
                                          [&](const Cell& cell, std::size_t column) {
                                              const std::string text = one_line(cell.text);
                                              const std::string padding(widths[column] - text_width(text), ' ');
                                              return numeric[column] ? padding + text : text + padding;
                                          }),
                                "  ");
        line.erase(line.find_last_not_of(' ') + 1);
        out += line + "\n";
    }
    for (const std::string& note : notes) out += one_line(note) + "\n";
    return out;
}

std::string Table::to_markdown() const {
    if (!csv_only.empty() || spelling.second > 0) return shown().to_markdown();
    const auto line = [](const Row& row) {
        return "| " +
               join(each_cell(row,
                              [](const Cell& cell, std::size_t /*column*/) {
                                  return cell.strong ? "**" + escape_markdown(cell.text) + "**"
                                                     : escape_markdown(cell.text);
                              }),
                    " | ") +
               " |\n";
    };
    std::string out = fmt::format("**{}**\n\n{}|", escape_markdown(title), line(header_row(*this)));
    for (const bool numeric : numeric_columns(*this)) out += numeric ? "--:|" : "---|";
    out += "\n";
    for (const Row& row : rows) out += line(row);
    for (const std::string& note : notes) out += "\n" + escape_markdown(note) + "\n";
    return out;
}

std::string Table::to_csv() const {
    std::string out = csv_line(header);
    for (const Row& row : rows)
        out += csv_line(each_cell(
            row, [](const Cell& cell, std::size_t /*column*/) { return cell.exact.empty() ? cell.text : cell.exact; }));
    return out;
}

std::string Table::to_latex() const {
    if (!csv_only.empty() || spelling.second > 0) return shown().to_latex();
    const auto line = [](const Row& row) {
        return join(each_cell(row,
                              [](const Cell& cell, std::size_t /*column*/) {
                                  const bool negative = !cell.exact.empty() && cell.text.starts_with('-');
                                  const std::string text =
                                      negative ? "$-$" + escape_latex(cell.text.substr(1)) : escape_latex(cell.text);
                                  return cell.strong ? "\\textbf{" + text + "}" : text;
                              }),
                    " & ") +
               " \\\\\n";
    };
    std::string out = "% Needs \\usepackage{booktabs} and \\usepackage[T1]{fontenc}.\n% " + escape_latex(title) + "\n";
    for (const std::string& note : notes) out += "% " + escape_latex(note) + "\n";
    out += "\\begin{tabular}{";
    for (const bool numeric : numeric_columns(*this)) out += numeric ? 'r' : 'l';
    out += "}\n\\toprule\n" + line(header_row(*this)) + "\\midrule\n";
    for (const Row& row : rows) out += line(row);
    return out + "\\bottomrule\n\\end{tabular}\n";
}

std::string Table::to_html() const {
    if (!csv_only.empty() || spelling.second > 0) return spelt_out().to_html();
    const std::vector<bool> numeric = numeric_columns(*this);
    const auto line = [&](const Row& row, const char* tag) {
        return "<tr>" +
               join(each_cell(row,
                              [&](const Cell& cell, std::size_t column) {
                                  const std::string text = escape_xml(cell.text);
                                  return fmt::format("<{0}{1}>{2}</{0}>", tag, numeric[column] ? " class=n" : "",
                                                     cell.strong ? "<b>" + text + "</b>" : text);
                              }),
                    "") +
               "</tr>\n";
    };
    std::string out = fmt::format("<table id=\"table-{}\">\n<thead>{}</thead>\n<tbody>\n", escape_xml(name),
                                  line(header_row(*this), "th"));
    for (const Row& row : rows) out += line(row, "td");
    return out + "</tbody>\n</table>\n";
}

void Table::write(const std::filesystem::path& folder) const {
    write_file(folder / (name + ".csv"), to_csv());
    write_file(folder / (name + ".md"), to_markdown());
    write_file(folder / (name + ".tex"), to_latex());
}

std::string slug(std::string_view text) {
    std::string out;
    for (const char letter : lower_case(text.substr(0, 60))) {
        if (std::isalnum(static_cast<unsigned char>(letter)) != 0) {
            out += letter;
        } else if (!out.empty() && out.back() != '-') {
            out += '-';
        }
    }
    if (out.ends_with('-')) out.pop_back();
    return out.empty() ? "x" : out;
}

}  // namespace shoplab
