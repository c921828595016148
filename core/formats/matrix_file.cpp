#include "formats/matrix_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "base/text.hpp"
#include "formats/matrix_block.hpp"

namespace shoplab {
namespace {

bool begins_taillard(const MatrixLine& line) { return line.begins("number of jobs,"); }
bool begins_or_library(const MatrixLine& line) { return line.words.size() == 2 && line.words[0] == "instance"; }

/// Nothing but numbers, and what a spreadsheet puts between them.
bool is_numeric(std::string_view line) {
    return line.find_first_not_of("0123456789.,;\"eE+- \t") == std::string_view::npos &&
           line.find_first_of("0123456789") < line.find_first_of("eE");
}

/// The cells of a line, without the empty ones at its end.
std::ptrdiff_t filled_cells(std::string_view line, char mark) {
    return 1 + std::ranges::count(line.substr(0, line.find_last_not_of(std::string{mark, ' '}) + 1), mark);
}

/// The lines without their comments, as long as `visit` returns true.
template <class Visit>
void visit_lines(const std::string& text, Visit visit) {
    std::istringstream stream{text};
    int number = 0;
    for (std::string line; std::getline(stream, line);) {
        ++number;
        line = replace_all(line.substr(0, line.find('#')), "\u00A0", " ");
        if (line.find_first_not_of(" \t,;") != std::string::npos && !visit(line, number)) return;
    }
}

/// The sizes are whole numbers, so a comma in their line shows that commas separate, and are no decimal marks.
std::vector<MatrixLine> lines_of(const std::string& text, const Place& place) {
    std::vector<MatrixLine> lines;
    std::optional<bool> commas_separate;
    visit_lines(text, [&](std::string& line, int number) {
        if (is_numeric(line)) {
            if (!commas_separate) commas_separate = line.find(',') != std::string::npos;
            // A quoted cell may hold a comma, so such a line is left as it is, to be refused.
            if (line.find('"') == std::string::npos && (*commas_separate || line.find(';') != std::string::npos)) {
                std::ranges::replace(line, ',', *commas_separate ? ' ' : '.');
                std::ranges::replace(line, ';', ' ');
            }
        }
        if (auto words = words_of(line); !words.empty()) lines.push_back({place.at(number), std::move(words)});
        return true;
    });
    return lines;
}

Matrix size_in(const MatrixLine& header) {
    if (header.words.size() < 2 || header.words.size() > 5)
        throw InputError{header.place, "expected the number of jobs and the number of machines"};
    return {header.size_at(0, "jobs"), header.size_at(1, "machines")};
}

/// The parts of a file that each begin with a line for which `begins` holds.
std::vector<MatrixLines> sections(MatrixLines lines, bool (*begins)(const MatrixLine&)) {
    std::vector<MatrixLines> found;
    for (auto first = std::ranges::find_if(lines, begins); first != lines.end();) {
        const auto end = std::find_if(first + 1, lines.end(), begins);
        found.emplace_back(first, end);
        first = end;
    }
    return found;
}

Matrix read_taillard(MatrixLines lines) {
    if (lines.size() < 3 || !lines[2].begins("processing times"))
        throw InputError{lines[0].place, "expected the sizes on the next line, and then 'processing times :'"};
    return read_block(lines[1], size_in(lines[1]), lines.subspan(3), RowKind::machines);
}

Matrix read_or_library(MatrixLines lines) {
    const auto is_size = [](const MatrixLine& line) {
        return line.words.size() == 2 && parse_integer(line.words[0]) && parse_integer(line.words[1]);
    };
    const auto header = std::ranges::find_if(lines, is_size);
    if (header == lines.end()) throw InputError{lines[0].place, "no numbers of jobs and machines follow this line"};
    const auto end = std::find_if(header, lines.end(), [](const MatrixLine& line) { return line.begins("++"); });
    Matrix matrix = read_block(*header, size_in(*header), {header + 1, end}, RowKind::jobs_in_pairs);
    matrix.title = lines[0].words[1];
    return matrix;
}

/// The kind that fits; or else the likeliest, for the error.
RowKind kind_of_rows(const Matrix& size, MatrixLines rows) {
    for (const RowKind kind : {RowKind::jobs_in_pairs, RowKind::jobs, RowKind::machines}) {
        // With twice as many jobs as machines, rows of machines and their set-ups are as wide as rows of pairs.
        const bool of_setups = kind == RowKind::jobs_in_pairs && size.jobs == 2 * size.machines &&
                               std::ssize(rows) == std::int64_t{size.machines} * (size.jobs + 1);
        if (rows_fit(size, rows, kind) && !of_setups) return kind;
    }
    const int width = rows.empty() ? 0 : static_cast<int>(rows[0].words.size());
    if (width == size.jobs) return RowKind::machines;
    if (width == 2 * size.machines) return RowKind::jobs_in_pairs;
    return width == size.machines || std::ssize(rows) >= size.jobs ? RowKind::jobs : RowKind::machines;
}

/// Whether the first of `rows` is the number of lines. Where a row of times is one number too, the count of rows tells.
bool begins_with_lines(const Matrix& size, MatrixLines rows) {
    if (rows.size() < 2 || rows[0].words.size() != 1) return false;
    if (size.jobs > 1 && size.machines > 1) return true;
    const std::int64_t height = std::max(size.jobs, size.machines);
    return rows[1].words.size() > 1 || std::ssize(rows) == height + 1;
}

Matrix read_bare(MatrixLines lines) {
    const auto is_sizes = [](const MatrixLine& line) { return is_numeric(join(line.words)); };
    if (const auto first = std::ranges::find_if(lines, is_sizes); first != lines.end()) lines = {first, lines.end()};
    const MatrixLine& header = lines[0];
    const bool two_lines = header.words.size() == 1 && lines.size() > 1 && lines[1].words.size() == 1;
    Matrix size = two_lines ? Matrix{header.size_at(0, "jobs"), lines[1].size_at(0, "machines")} : size_in(header);
    MatrixLines rows = lines.subspan(two_lines ? 2 : 1);
    if (header.words.size() > 3 || (header.words.size() == 3 && rows_fit(size, rows, RowKind::machines) &&
                                    !rows_fit(size, rows, RowKind::jobs_in_pairs)))
        return read_block(header, size, rows, RowKind::machines);

    if (header.words.size() == 3) {
        if (kind_of_rows(size, rows) == RowKind::machines) return read_block(header, size, rows, RowKind::machines);
        size.lines = header.size_at(2, "lines");
    } else if (begins_with_lines(size, rows)) {
        size.lines = rows[0].size_at(0, "lines");
        rows = rows.subspan(1);
    }
    const RowKind kind = kind_of_rows(size, rows);
    Matrix matrix = read_block(header, size, rows, kind);
    if (kind == RowKind::jobs_in_pairs || matrix.times.size() == 1) return matrix;
    matrix.rows = kind == RowKind::jobs ? Matrix::Rows::jobs : Matrix::Rows::machines;
    if (matrix.jobs == matrix.machines) matrix.rows = Matrix::Rows::unknown;
    return matrix;
}

}  // namespace

Matrix Matrix::oriented(const std::string& layout, const Place& place) const {
    if (rows == Rows::unknown && layout == "auto") {
        throw InputError{place,
                         "with as many jobs as machines, a row could be either; say which with --option layout=jobs or "
                         "--option layout=machines, or with layout in a spec's scenario"};
    }
    if (rows == (layout == "jobs" ? Rows::machines : Rows::jobs) && layout != "auto") {
        throw InputError{
            place, fmt::format("the option layout says that the rows are {}, but with {} on {} they cannot be", layout,
                               count_of(jobs, "job"), count_of(machines, "machine"))};
    }
    Matrix result = *this;
    for (int job = 0; job < jobs && rows == Rows::unknown && layout == "machines"; ++job) {
        for (int machine = 0; machine < machines; ++machine) result.at(job, machine) = times[(machine * jobs) + job];
    }
    return result;
}

// A header may stand above rows of nothing but numbers, and a title above a matrix. Only a header has as many cells as
// the line below it, and more than one.
bool is_matrix_text(const std::string& text) {
    std::string above;
    std::optional<bool> is_matrix;
    visit_lines(text, [&](const std::string& line, int /*number*/) {
        const MatrixLine words{{}, words_of(line)};
        const auto is_header_with = [&](char mark) {
            return filled_cells(above, mark) > 1 && filled_cells(line, mark) > 1 &&
                   filled_cells(above, mark) >= filled_cells(line, mark);
        };
        if (begins_taillard(words) || begins_or_library(words)) {
            is_matrix = true;
        } else if (is_numeric(line)) {
            is_matrix = std::ranges::none_of(std::string_view{"\t;,"}, is_header_with);
        }
        above = line;
        return !is_matrix.has_value();
    });
    return is_matrix.value_or(above.empty());
}

std::vector<Matrix> parse_matrices(const std::string& text, const Place& place) {
    const std::vector<MatrixLine> lines = lines_of(text, place);
    if (lines.empty()) throw InputError{place, "the file is empty"};

    std::vector<Matrix> matrices;
    const auto taillard = sections(lines, begins_taillard);
    if (!taillard.empty() && !begins_taillard(lines[0]) &&
        parse_real(lines[taillard[0].data() - lines.data() - 1].words[0])) {
        throw InputError{lines[0].place, "expected 'number of jobs, ...' before the first numbers"};
    }
    for (const MatrixLines section : taillard) matrices.push_back(read_taillard(section));
    if (matrices.empty()) {
        for (const MatrixLines section : sections(lines, begins_or_library))
            matrices.push_back(read_or_library(section));
    }
    if (matrices.empty()) matrices.push_back(read_bare(lines));
    return matrices;
}

}  // namespace shoplab
