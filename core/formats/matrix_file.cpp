#include "formats/matrix_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/matrix_block.hpp"
#include "formats/reading_options.hpp"

namespace shoplab {
namespace {

/// The lines of one instance.
struct Section {
    enum class Layout { taillard, or_library, bare };
    Layout layout;
    MatrixLines lines;
    std::string title;
};

bool begins_taillard(const MatrixLine& line) { return line.begins("number of jobs,"); }
bool begins_or_library(const MatrixLine& line) {
    return line.width == 2 && !line.numeric && line.words()[0] == "instance";
}

/// The cells of a line, without the empty ones at its end.
std::ptrdiff_t filled_cells(std::string_view line, char mark) {
    return 1 + std::ranges::count(line.substr(0, line.find_last_not_of(std::string{mark, ' '}) + 1), mark);
}

Matrix size_in(const MatrixLine& header) {
    if (header.width < 2 || header.width > 5)
        throw InputError{header.place, "expected the number of jobs and the number of machines"};
    return {header.size_at(0, "jobs"), header.size_at(1, "machines")};
}

/// The parts of a file that each begin with a line for which `begins` holds.
std::vector<Section> sections(MatrixLines lines, Section::Layout layout, bool (*begins)(const MatrixLine&)) {
    std::vector<Section> found;
    for (auto first = std::ranges::find_if(lines, begins); first != lines.end();) {
        const auto end = std::find_if(first + 1, lines.end(), begins);
        found.push_back({layout, {first, end}, layout == Section::Layout::or_library ? first->words()[1] : ""});
        first = end;
    }
    return found;
}

/// A new instance begins where text stands between numbers and a line that could be sizes.
std::vector<Section> bare_sections(MatrixLines lines) {
    const auto is_label = [](const MatrixLine& line) {
        const bool heads_setups =
            line.width == 1 && (line.begins("ssd") || (line.begins("m") && parse_integer(line.words()[0].substr(1))));
        return !line.numeric && !heads_setups && !parse_real(line.words()[0]);
    };
    std::vector<Section> found;
    std::set<std::string> titles;
    for (auto first = lines.begin(); first != lines.end();) {
        const auto sizes = std::find_if(first, lines.end(), [](const MatrixLine& line) { return line.numeric; });
        if (sizes == lines.end()) return {{Section::Layout::bare, lines}};
        auto end = sizes + 1;
        for (; end != lines.end(); ++end) {
            const auto next = std::find_if_not(end, lines.end(), is_label);
            if (next != lines.end() && (next->labelled || (next != end && next->numeric && next->width <= 5)) &&
                end > sizes + 1)
                break;
        }
        std::string title{sizes != first ? trim((sizes - 1)->text) : ""};
        title.erase(title.find_last_not_of(":,;\" ") + 1);
        title.erase(0, title.find_first_not_of("\" "));
        if (title.find_first_of("/#") == std::string::npos && title.size() <= 60 && one_line(title) == title)
            titles.insert(title);
        found.push_back({Section::Layout::bare, {sizes, end}, title});
        first = end;
    }
    for (Section& section : found) {
        if (found.size() == 1 || titles.size() < found.size()) section.title.clear();
    }
    return found;
}

std::vector<Section> sections_of(MatrixLines lines, const Place& place) {
    if (lines.empty()) throw InputError{place, "the file is empty"};
    std::vector<Section> found = sections(lines, Section::Layout::taillard, begins_taillard);
    if (!found.empty() && !begins_taillard(lines[0]) && parse_real((found[0].lines.data() - 1)->words()[0]))
        throw InputError{lines[0].place, "expected 'number of jobs, ...' before the first numbers"};
    if (found.empty()) found = sections(lines, Section::Layout::or_library, begins_or_library);
    return found.empty() ? bare_sections(lines) : found;
}

Matrix read_taillard(MatrixLines lines, const MatrixChoices& choices) {
    if (lines.size() < 3 || !lines[2].begins("processing times"))
        throw InputError{lines[0].place, "expected the sizes on the next line, and then 'processing times :'"};
    return read_block(lines[1], size_in(lines[1]), lines.subspan(3), RowKind::machines, choices);
}

/// The kind that fits; or else the likeliest, for the error.
RowKind kind_of_rows(const Matrix& size, MatrixLines rows) {
    for (const RowKind kind : {RowKind::jobs_in_pairs, RowKind::jobs, RowKind::machines}) {
        // With twice as many jobs as machines, rows of machines and their set-ups are as wide as rows of pairs.
        const bool of_setups = kind == RowKind::jobs_in_pairs && size.jobs == 2 * size.machines &&
                               std::ssize(rows) == std::int64_t{size.machines} * (size.jobs + 1);
        if (rows_fit(size, rows, kind) && !of_setups) return kind;
    }
    const int width = rows.empty() ? 0 : static_cast<int>(rows[0].width);
    if (width == size.jobs) return RowKind::machines;
    if (width == 2 * size.machines) return RowKind::jobs_in_pairs;
    return width == size.machines || std::ssize(rows) >= size.jobs ? RowKind::jobs : RowKind::machines;
}

/// Whether the first of `rows` is the number of lines. Where a row of times is one number too, the count of rows tells.
bool begins_with_lines(const Matrix& size, MatrixLines rows) {
    if (rows.size() < 2 || rows[0].width != 1) return false;
    if (size.jobs > 1 && size.machines > 1) return true;
    const std::int64_t height = std::max(size.jobs, size.machines);
    return rows[1].width > 1 || std::ssize(rows) == height + 1;
}

Matrix read_bare(MatrixLines lines, const MatrixChoices& choices) {
    const MatrixLine& header = lines[0];
    const bool two_lines = header.width == 1 && lines.size() > 1 && lines[1].width == 1;
    Matrix size = two_lines ? Matrix{header.size_at(0, "jobs"), lines[1].size_at(0, "machines")} : size_in(header);
    MatrixLines rows = lines.subspan(two_lines ? 2 : 1);
    const bool jobs_wanted = choices.layout == "jobs" && rows_fit(size, rows, RowKind::jobs);
    if (header.width > 3)
        return read_block(header, size, rows, jobs_wanted ? RowKind::jobs : RowKind::machines, choices);
    if (header.width == 3) {
        const bool of_machines =
            (rows_fit(size, rows, RowKind::machines) && !rows_fit(size, rows, RowKind::jobs_in_pairs)) ||
            kind_of_rows(size, rows) == RowKind::machines;
        if (of_machines && !jobs_wanted) return read_block(header, size, rows, RowKind::machines, choices);
        size.lines = header.size_at(2, "lines");
    } else if (begins_with_lines(size, rows)) {
        size.lines = rows[0].size_at(0, "lines");
        rows = rows.subspan(1);
    } else if (const auto kind = take_extra_row(size, rows)) {
        return read_block(header, size, rows, *kind, choices);
    }

    RowKind kind = kind_of_rows(size, rows);
    if (kind == RowKind::jobs_in_pairs || !rows_fit(size, rows, kind))
        return read_block(header, size, rows, kind, choices);
    if (const RowKind wanted = choices.layout == "jobs" ? RowKind::jobs : RowKind::machines;
        !choices.layout.empty() && kind != wanted && (!header.labelled || size.jobs == size.machines)) {
        std::swap(size.jobs, size.machines);  // They stood as `m n`.
        kind = wanted;
    }
    Matrix matrix = read_block(header, size, rows, kind, choices);
    if (!choices.layout.empty() || matrix.times.size() == 1) return matrix;
    if (matrix.jobs == matrix.machines) throw InputError{header.place.at(0), square_complaint};
    if (matrix.machines > matrix.jobs && !header.labelled && matrix.setups.empty()) {
        notice(header.place,
               fmt::format("read as {} on {}; if the sizes stand the other way round, give --option layout={}",
                           count_of(matrix.jobs, "job"), count_of(matrix.machines, "machine"),
                           kind == RowKind::jobs ? "machines" : "jobs"));
    }
    return matrix;
}

Matrix read_or_library(MatrixLines lines, const MatrixChoices& choices) {
    const auto is_size = [](const MatrixLine& line) {
        return line.width == 2 && parse_integer(line.words()[0]) && parse_integer(line.words()[1]);
    };
    const auto header = std::ranges::find_if(lines, is_size);
    if (header == lines.end()) throw InputError{lines[0].place, "no numbers of jobs and machines follow this line"};
    const auto end = std::find_if(header, lines.end(), [](const MatrixLine& line) { return line.begins("++"); });
    // The word also labels instances of the other layouts.
    if (end > header + 1 && std::cmp_not_equal(header[1].width, 2 * size_in(*header).machines))
        return read_bare({header, end}, choices);
    if (const Matrix size = size_in(*header); end - header - 1 == size.machines && size.jobs == 2 * size.machines)
        return read_bare({header, end}, choices);
    return read_block(*header, size_in(*header), {header + 1, end}, RowKind::jobs_in_pairs, choices);
}

}  // namespace

// A header may stand above rows of nothing but numbers, and a title above a matrix. Only a header has as many cells as
// the line below it, and more than one.
bool is_matrix_text(const std::string& text) {
    constexpr std::size_t most_titles = 200;
    const std::vector<MatrixLine> lines = matrix_lines(text, {}, most_titles);
    const auto first = std::ranges::find_if(
        lines, [](const MatrixLine& line) { return line.numeric || begins_taillard(line) || begins_or_library(line); });
    if (first == lines.end()) return lines.empty();
    if (first == lines.begin() || !first->numeric || first->labelled) return true;
    // The lines have lost their separators.
    std::size_t begin = 0;
    for (int line = 1; line < first->place.line; ++line) begin = text.find('\n', begin) + 1;
    const std::string_view below = std::string_view{text}.substr(begin, text.find('\n', begin) - begin);
    const std::string& above = (first - 1)->text;
    return std::ranges::none_of(std::string_view{"\t;,"}, [&](char mark) {
        return filled_cells(below, mark) > 1 && filled_cells(above, mark) >= filled_cells(below, mark);
    });
}

bool is_bare_table(const std::string& text, bool unless_sized) {
    const std::vector<MatrixLine> all = matrix_lines(text, {});
    const MatrixLines rows{std::ranges::find_if(all, &MatrixLine::numeric), all.end()};
    if (rows.empty() || rows[0].labelled || std::ranges::any_of(all, begins_taillard)) return false;
    const auto is_like_first = [&](const MatrixLine& row) { return row.numeric && row.width == rows[0].width; };
    if (!unless_sized) return rows.size() == 1 || rows[1].width >= rows[0].width;
    const std::vector<std::string> first = rows[0].words();
    const auto gives_width = [&](std::size_t at) {
        const auto size = static_cast<std::size_t>(parse_integer(first[at]).value_or(0));
        // With its count of rows far off too, it is no such matrix.
        const auto other = static_cast<std::size_t>(parse_integer(first[1 - at]).value_or(0));
        return (size == rows[0].width || (at == 1 && 2 * size == rows[0].width)) && other > 0 &&
               other + 2 >= rows.size();
    };
    return rows.size() > 1 && first.size() > 1 && std::ranges::all_of(rows, is_like_first) &&
           (first.size() > 5 || (!gives_width(0) && !gives_width(1)));
}

std::vector<std::string> matrix_titles(const std::string& text, const Place& place) {
    const std::vector<MatrixLine> lines = matrix_lines(text, place);
    std::vector<std::string> titles;
    for (const Section& section : sections_of(lines, place)) titles.push_back(section.title);
    return titles;
}

Matrix parse_matrix(const std::string& text, std::size_t position, const MatrixChoices& choices, const Place& place) {
    const std::vector<MatrixLine> lines = matrix_lines(text, place);
    const Section section = sections_of(lines, place).at(position);
    if (section.layout == Section::Layout::taillard) return read_taillard(section.lines, choices);
    return section.layout == Section::Layout::or_library ? read_or_library(section.lines, choices)
                                                         : read_bare(section.lines, choices);
}

}  // namespace shoplab
