#include "formats/job_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/job_order.hpp"
#include "formats/reading_options.hpp"
#include "formats/table_shape.hpp"
#include "formats/table_sums.hpp"
#include "io/workbook.hpp"
#include "model/objective.hpp"

namespace shoplab {
namespace {

/// Lines such as "Source: ERP" under an empty one.
void drop_footnotes(Csv& csv) {
    const auto is_remark = [](const Csv::Row& row) {
        return std::ranges::count(row.cells, "") + 1 == std::ssize(row.cells) && row.cells.size() > 1 &&
               std::ranges::none_of(row.cells, [](const std::string& cell) { return CellValue{cell}.is_time(); });
    };
    const auto first = std::find_if_not(csv.rows.rbegin(), csv.rows.rend(), is_remark).base();
    if (first == csv.rows.end() || first == csv.rows.begin() || first->line == (first - 1)->line + 1) return;
    notice(csv.place.at(first->line), "the text from here on is passed over");
    csv.rows.erase(first, csv.rows.end());
}

}  // namespace

JobTable::JobTable(Csv csv, const Settings& options)
    : csv_{std::move(csv)}, layout_{reading_option(options, "layout")} {
    if (const std::string names = reading_option(options, "columns"); !names.empty()) chosen_ = split_names(names);
    if (const std::string* name = options.find("objective"); name != nullptr && *name != "instance") objective_ = *name;
    drop_footnotes(csv_);
    take_units(csv_, units_);
    read_header();
}

void JobTable::read_header() {
    const std::vector<std::string>& headings = header();
    used_.assign(headings.size(), false);
    meanings_.clear();
    for (const std::string& heading : headings) meanings_.push_back(meaning_of(heading));
    if (!headings.empty() && headings[0].empty() && std::ranges::count(headings, "") < std::ssize(headings))
        meanings_[0] = Meaning::id;
    // The letters of the literature, unless the machines are lettered too.
    const auto is_lettered = [](const std::string& heading) {
        return heading.size() == 1 && std::string_view{"abcABC"}.find(heading[0]) != std::string::npos;
    };
    const bool lettered = std::ranges::any_of(headings, is_lettered);
    for (std::size_t column = 0; column < headings.size(); ++column) {
        const std::string letter = lower_case(headings[column]);
        if (letter.size() != 1 || letter == "#") continue;
        meanings_[column] = lettered        ? Meaning::none
                            : letter == "d" ? Meaning::due
                            : letter == "r" ? Meaning::release
                            : letter == "w" ? Meaning::weight
                                            : meanings_[column];
    }
}

void JobTable::reshape() {
    if (split_at_spaces(csv_)) take_units(csv_, units_);
    const bool headerless = admit_headerless(csv_, chosen_);
    if (csv_.rows.empty())
        throw InputError{header_place(), "this is no instance: read as a table, it has a header but no job"};
    const auto is_time = [](const std::string& cell) { return CellValue{cell}.is_time(); };
    if (headerless && layout_.empty() && chosen_.empty() && rows().size() == header().size() && rows().size() > 1 &&
        std::ranges::all_of(rows()[0].cells, is_time))
        throw InputError{header_place(), square_complaint};

    const bool is_long = gather_long_form(csv_, chosen_);
    if (is_long && !layout_.empty())
        throw InputError{
            header_place(),
            "this table has a row for each job and machine, which the option layout contradicts; leave it out"};
    turned_ = !is_long && (layout_ == "machines" || (layout_.empty() && has_machines_as_rows(csv_)));
    if (turned_) transpose(csv_);
    if (rows().empty() || header().empty())
        throw InputError{header_place(), "this is no instance: read as a table, it has no job"};
    if (is_long || turned_) {
        take_units(csv_, units_);
        shape_ = is_long ? "a table with a row for each job and machine" : "a table with a row for each machine";
    }
    layout_ = is_long || turned_ ? "jobs" : layout_;
    read_header();
}

std::string JobTable::describe(std::size_t column) const {
    const char* line = turned_ ? "row" : "column";
    return header()[column].empty() ? fmt::format("{} {}", line, column + 1)
                                    : fmt::format("the {} '{}'", line, shorten(one_line(header()[column]), 60));
}

std::optional<std::size_t> JobTable::take(std::string_view name) {
    const std::optional<std::size_t> column = csv_.find_column(name);
    if (column) use(*column);
    return column;
}

std::size_t JobTable::require(std::string_view name) {
    const std::size_t column = csv_.column(name);
    use(column);
    return column;
}

std::optional<std::size_t> JobTable::take_names() {
    if (!summaries_dropped_) {
        std::vector<std::size_t> columns;
        for (std::size_t column = 0; column < used_.size(); ++column) {
            if (used_[column] && meanings_[column] != Meaning::note) columns.push_back(column);
        }
        drop_summary_rows(columns);
    }
    std::optional<std::size_t> best;
    int best_rank = 0;
    for (std::size_t column = 0; column < used_.size(); ++column) {
        std::set<std::string_view> names;
        bool has_text = false;
        for (const Csv::Row& row : rows()) {
            names.insert(row.cells[column]);
            has_text = has_text || CellValue{row.cells[column]}.kind == CellValue::Kind::text;
        }
        const Meaning meaning = meanings_[column];
        const bool is_label = meaning == Meaning::name || meaning == Meaning::id;
        const bool may_name = is_label || (column == 0 && (has_text || header()[0].empty()) &&
                                           (meaning < Meaning::due || meaning > Meaning::quantity));
        if (used_[column] || !may_name ||
            (column == 0 && !has_text && std::ranges::count(header(), "") == std::ssize(header())))
            continue;
        const bool is_unique = names.size() == rows().size() && !names.contains("");
        const int rank = 1 + (is_unique ? 8 : 0) + (meaning == Meaning::name ? 4 : 0) + (has_text ? 2 : 0) +
                         (is_label && !header()[column].empty() ? 1 : 0);
        if (rank > best_rank) best = column;
        best_rank = std::max(best_rank, rank);
    }
    if (best) use(*best);
    return best;
}

void JobTable::drop_summary_rows(const std::vector<std::size_t>& columns) {
    summaries_dropped_ = true;
    if (rows().empty())
        throw InputError{header_place(), "this is no instance: read as a table, it has a header but no job"};
    if (layout_ == "machines" && shape_.ends_with("each job") && !turned_)
        throw InputError{
            header_place(),
            "the option layout says that the rows are machines, but this problem's table has a row for each job"};
    std::vector<TableLine> lines;
    for (const Csv::Row& row : rows()) {
        TableLine& line = lines.emplace_back();
        for (const std::size_t column : columns) line.cells.emplace_back(row.cells[column]);
        // The label of a sum may stand in any column before the times.
        for (std::size_t column = 0; column < row.cells.size(); ++column) {
            if (std::ranges::count(columns, column) > 0 || row.cells[column].empty()) continue;
            const bool is_first = line.label.empty();
            if (is_first || (meanings_[column] == Meaning::name && !CellValue{row.cells[column]}.is_time()))
                line.label = row.cells[column];
        }
    }
    const std::vector<Summary> found = columns.empty() ? std::vector<Summary>(lines.size()) : find_summaries(lines);
    std::vector<Csv::Row> jobs;
    for (std::size_t at = 0; at < lines.size(); ++at) {
        const Place place = csv_.place.at(rows()[at].line);
        const std::string subject = fmt::format(
            "the {} {}", turned_ ? "column" : "row",
            lines[at].label.empty() ? "without a name" : "'" + shorten(one_line(lines[at].label), 40) + "'");
        if (found[at] == Summary::sum || found[at] == Summary::statistic) {
            notice(place,
                   subject +
                       (found[at] == Summary::sum ? " has the sums of other jobs" : " has a statistic of the jobs") +
                       ", and is passed over");
            continue;
        }
        if (chosen_.empty() && found[at] == Summary::false_total)
            throw InputError{
                place,
                fmt::format("{} looks like a row of totals, but does not add up; remove it, or if it is a job, {}",
                            subject, columns_cure)};
        if (chosen_.empty() && found[at] == Summary::doubt)
            throw InputError{
                place, fmt::format("{} could be a job or the sum of others; remove it, or if it is a job, {}", subject,
                                   columns_cure)};
        if (found[at] != Summary::none)
            notice(place, subject + " looks like a sum of other jobs, but is read as a job");
        jobs.push_back(std::move(csv_.rows[at]));
    }
    csv_.rows = std::move(jobs);
    if (rows().empty()) throw InputError{header_place(), "this is no instance: read as a table, it has no job"};
}

void JobTable::take_date(const char* key, Meaning meaning, bool is_needed) {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < used_.size(); ++column) {
        if (!used_[column] && meanings_[column] == meaning) columns.push_back(column);
    }
    if (columns.size() > 1 && is_needed)
        throw InputError{header_place(), fmt::format("{} and {} could both be '{}'; remove one of them",
                                                     describe(columns[0]), describe(columns[1]), key)};
    if (columns.size() != 1) return;
    const std::size_t column = columns.front();
    const auto is_usable = [&](const Csv::Row& row) {
        const CellValue cell{row.cells[column]};
        const auto is_alike = [&](std::size_t other) {
            const CellValue time{row.cells[other]};
            return time.value == 0 || meanings_[other] != Meaning::none || time.fields == cell.fields;
        };
        if (row.cells[column].empty() || row.cells[column] == "-" || is_needed)
            return cell.kind != CellValue::Kind::text || row.cells[column] == "-";
        return cell.is_time() && cell.value >= 0 &&
               (meaning == Meaning::weight ? cell.fields == 0 : std::ranges::all_of(timed_, is_alike));
    };
    const auto odd = std::ranges::find_if_not(rows(), is_usable);
    if (odd != rows().end() && is_needed) {
        throw InputError{csv_.place.at(odd->line),
                         fmt::format("{} has '{}', which is not a number; dates count from the start of the schedule, "
                                     "in the unit of the times",
                                     describe(column), shorten(one_line(odd->cells[column]), 40))};
    }
    const bool has_own_unit = meaning != Meaning::weight && std::ranges::any_of(timed_, [&](std::size_t other) {
                                  return units_[column] != 0 && units_[other] != 0 && units_[other] != units_[column];
                              });
    if (has_own_unit && is_needed) require_one_unit({timed_.front(), column});
    if (odd != rows().end() || has_own_unit) return;
    use(column);
    dates_.emplace_back(key, column);
    notice(header_place(), fmt::format("{} is job data, read as '{}'{}; {}", describe(column), key,
                                       is_needed ? "" : ", which does not bear on this objective", columns_cure));
}

void JobTable::take_dates(const Node& document) {
    for (std::size_t column = 0; column < used_.size(); ++column) {
        if (used_[column] && CellValue{rows().front().cells[column]}.is_time() && meanings_[column] != Meaning::name &&
            meanings_[column] != Meaning::id)
            timed_.push_back(column);
    }
    const Node* key = document.find("objective");
    const Objective objective = !objective_.empty() ? Objective::named(Node::string(objective_))
                                : key != nullptr    ? Objective::named(*key)
                                                    : Objective{};
    take_date("release", Meaning::release, true);
    take_date("due", Meaning::due, objective.needs_due_dates());
    take_date("weight", Meaning::weight, objective.is_weighted());
    const auto priority = std::ranges::find(meanings_, Meaning::priority);
    if (objective.is_weighted() && priority != meanings_.end() && std::ranges::count(meanings_, Meaning::weight) == 0)
        throw InputError{
            header_place(),
            fmt::format("{} may rank the jobs or weigh them; if a greater number is a greater weight, call it 'weight'",
                        describe(priority - meanings_.begin()))};
}

bool JobTable::all_are(std::size_t column, double value) const {
    return std::ranges::all_of(rows(), [&](const Csv::Row& row) {
        return row.cells[column].empty() || CellValue{row.cells[column]}.shows(value);
    });
}

void JobTable::settle(std::size_t column, const std::vector<std::string>& known) const {
    const auto pass_over = [&](const char* what) {
        notice(header_place(), fmt::format("{} {}, and is passed over; {}", describe(column), what, columns_cure));
    };
    const auto refuse = [&](const std::string& why) { throw InputError{header_place(), describe(column) + " " + why}; };
    const auto any_cell = [&](auto test) {
        return std::ranges::any_of(rows(), [&](const Csv::Row& row) { return test(CellValue{row.cells[column]}); });
    };
    const Meaning meaning = meanings_[column];
    if (!any_cell([](const CellValue& cell) { return cell.kind != CellValue::Kind::empty; })) {
        if (!header()[column].empty()) pass_over("is empty");
    } else if (meaning == Meaning::release) {
        if (!all_are(column, 0))
            refuse(fmt::format("has release dates, which this problem cannot use; remove it, or if it is a machine, {}",
                               columns_cure));
        pass_over("has only release dates of 0");
    } else if (meaning == Meaning::quantity) {
        if (chosen_.empty() && !all_are(column, 1))
            refuse(fmt::format(
                "has quantities, which may multiply the times or be a note; if the times are for the whole job, {}",
                columns_cure));
        pass_over("has quantities");
    } else if (meaning == Meaning::due || meaning == Meaning::weight || meaning == Meaning::priority) {
        pass_over("is job data that does not bear on this objective");
    } else if (meaning == Meaning::sum || meaning == Meaning::statistic) {
        pass_over("sums up the others");
    } else if (meaning == Meaning::name || meaning == Meaning::id || meaning == Meaning::step) {
        pass_over("only labels the jobs");
    } else if (meaning == Meaning::note || !chosen_.empty() || !any_cell([](const CellValue& cell) {
                   return cell.is_time() || cell.kind == CellValue::Kind::garbled;
               })) {
        pass_over("has notes");
    } else {
        refuse(fmt::format("is of no use to this problem{} If it has notes, {}",
                           replace_all(suggest(header()[column], known) + ".", "?.", "?"), columns_cure));
    }
}

void JobTable::settle_rest(const std::vector<std::string>& known) {
    for (std::size_t column = 0; column < used_.size(); ++column) {
        if (!used_[column]) settle(column, known);
    }
}

void JobTable::require_one_unit(const std::vector<std::size_t>& columns) const {
    std::optional<std::size_t> first;
    for (const std::size_t column : columns) {
        if (units_[column] == 0) continue;
        if (units_[first.emplace(first.value_or(column))] == units_[column]) continue;
        throw InputError{header_place(), fmt::format("{} and {} have different units of time; convert one of them",
                                                     describe(*first), describe(column))};
    }
}

Node JobTable::text(const Csv::Row& row, std::size_t column) const {
    const Place place = csv_.place.at(row.line);
    if (row.cells[column].empty()) throw InputError{place, describe(column) + " is empty here"};
    return Node::string(row.cells[column], place);
}

Node JobTable::number(const Csv::Row& row, std::size_t column) {
    const Place place = csv_.place.at(row.line);
    const std::string& cell = row.cells[column];
    const CellValue value{cell};
    const auto refuse = [&](const std::string& why) {
        throw InputError{place, fmt::format("{} {}{}", describe(column), why,
                                            turned_ ? " (for '" + one_line(row.cells[0]) + "')" : "")};
    };
    if (cell.empty() || cell == "-" || cell == "–") refuse("is empty here; 0 stands for no work on a machine");
    if (cell == uncomputed_cell)
        refuse("has a formula without a stored value; open the workbook in a spreadsheet program and save it");
    if (value.kind == CellValue::Kind::text)
        refuse(fmt::format("has '{}', which is not a number; if that is no machine, {}", shorten(one_line(cell), 40),
                           columns_cure));
    if (value.is_time() && value.value != 0 && meanings_[column] != Meaning::quantity) {
        if (!notation_) notation_ = {value.fields, cell};
        if (notation_->first != value.fields)
            refuse(
                fmt::format("has '{}', but another time is '{}'; write all times in one way", cell, notation_->second));
    }
    if (value.kind != CellValue::Kind::clock) return {Node::Kind::bare, csv_.number(row, column), place};
    notice(
        place,
        fmt::format("clock times count in the unit of their last field, so {} is {}", cell, format_real(value.value)),
        "clock");
    return {Node::Kind::bare, fmt::format("{:.15g}", value.value), place};
}

Node JobTable::job(const Csv::Row& row, std::optional<std::size_t> names) {
    Node job{Node::Kind::map, "", csv_.place.at(row.line)};
    if (names) job.add("name", text(row, *names));
    for (const auto& [key, column] : dates_) {
        if (row.cells[column].empty() || row.cells[column] == "-") continue;
        job.add(key, meanings_[column] == Meaning::weight
                         ? Node{Node::Kind::bare, csv_.number(row, column), job.place()}
                         : number(row, column));
    }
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

}  // namespace shoplab
