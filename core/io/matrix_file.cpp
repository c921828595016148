#include "io/matrix_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "base/text.hpp"
#include "io/node.hpp"

namespace shoplab {
namespace {

/// A line that is not empty.
struct Line {
    Place place;
    std::string lower_text;
    std::vector<std::string> words;

    int size_at(std::size_t index) const {
        return static_cast<int>(Node::string(words[index], place).as_integer(1, 1'000'000));
    }
    Decimal time_at(std::size_t index) const { return Decimal::parse(words[index], place); }
};
using Lines = std::span<const Line>;

std::vector<Line> lines_of(const std::string& text, const Place& place) {
    std::vector<Line> lines;
    int number = 0;
    for (const std::string& line : split(replace_all(text, "\u00A0", " "), '\n')) {
        ++number;
        auto words = words_of(line.substr(0, line.find('#')));
        if (!words.empty()) lines.push_back({place.at(number), lower_case(join(words, " ")), std::move(words)});
    }
    return lines;
}

enum class Rows { machines, jobs, jobs_in_pairs };

/// The times under `header`, which gives the size.
Matrix read_rows(const Line& header, Matrix matrix, Lines rows, Rows layout) {
    const bool by_machine = layout == Rows::machines;
    const std::size_t stride = layout == Rows::jobs_in_pairs ? 2 : 1;
    const std::size_t height = by_machine ? matrix.machines : matrix.jobs;
    const std::size_t width = by_machine ? matrix.jobs : matrix.machines;
    const std::string size =
        fmt::format("{} on {}", count_of(matrix.jobs, "job"), count_of(matrix.machines, "machine"));
    for (const Line& row : rows.first(std::min(height, rows.size()))) {
        if (row.words.size() == width * stride) continue;
        for (std::size_t i = 0; i < row.words.size(); ++i) row.time_at(i);  // A stray word is the likelier cause.
        throw InputError{row.place, fmt::format("this row has {}, but {} need {} in each",
                                                count_of(row.words.size(), "number"), size, width * stride)};
    }
    if (rows.size() < height) {
        throw InputError{header.place,
                         fmt::format("{} need {}, but only {} follow", size, count_of(height, "row"), rows.size())};
    }
    if (rows.size() > height)
        throw InputError{rows[height].place, fmt::format("the times of {} end before this line", size)};

    matrix.times.resize(height * width);
    for (int row = 0; row < static_cast<int>(height); ++row) {
        for (int column = 0; column < static_cast<int>(width); ++column) {
            if (stride == 2 && parse_integer(rows[row].words[2 * column]) != column) {
                throw InputError{rows[row].place, "the machines of a row must be numbered 0, 1, 2 and so on, in order"};
            }
            const Decimal time = rows[row].time_at((stride * column) + stride - 1);
            (by_machine ? matrix.at(column, row) : matrix.at(row, column)) = time;
        }
    }
    return matrix;
}

Matrix size_in(const Line& header) {
    if (header.words.size() < 2 || header.words.size() > 5) {
        throw InputError{header.place, "expected the number of jobs and the number of machines"};
    }
    return {header.size_at(0), header.size_at(1)};
}

/// The parts of a file that each begin with a line for which `begins` holds.
template <class Begins>
std::vector<Lines> sections(Lines lines, Begins begins) {
    std::vector<Lines> found;
    for (auto first = std::ranges::find_if(lines, begins); first != lines.end();) {
        const auto end = std::find_if(first + 1, lines.end(), begins);
        found.emplace_back(first, end);
        first = end;
    }
    return found;
}

Matrix read_taillard(Lines lines) {
    if (lines.size() < 3 || !lines[2].lower_text.starts_with("processing times")) {
        throw InputError{lines[0].place, "expected the sizes on the next line, and then 'processing times :'"};
    }
    return read_rows(lines[1], size_in(lines[1]), lines.subspan(3), Rows::machines);
}

Matrix read_or_library(Lines lines) {
    const auto is_size = [](const Line& line) {
        return line.words.size() == 2 && parse_integer(line.words[0]) && parse_integer(line.words[1]);
    };
    const auto header = std::ranges::find_if(lines, is_size);
    if (header == lines.end()) throw InputError{lines[0].place, "no numbers of jobs and machines follow this line"};
    const auto end =
        std::find_if(header, lines.end(), [](const Line& line) { return line.words[0].starts_with("++"); });
    Matrix matrix = read_rows(*header, size_in(*header), {header + 1, end}, Rows::jobs_in_pairs);
    matrix.title = lines[0].words[1];
    return matrix;
}

Matrix read_bare(Lines lines) {
    const Line& header = lines[0];
    const bool two_lines = header.words.size() == 1 && lines.size() > 1 && lines[1].words.size() == 1;
    const Matrix size = two_lines ? Matrix{header.size_at(0), lines[1].size_at(0)} : size_in(header);
    const Lines rows = lines.subspan(two_lines ? 2 : 1);
    if (header.words.size() > 2) return read_rows(header, size, rows, Rows::machines);

    const int height = static_cast<int>(rows.size());
    const int width = rows.empty() ? 0 : static_cast<int>(rows[0].words.size());
    if (width == 2 * size.machines && (width != size.jobs || height == size.jobs)) {
        return read_rows(header, size, rows, Rows::jobs_in_pairs);
    }
    if (size.jobs == size.machines && size.jobs > 1) {
        throw InputError{header.place,
                         "with as many jobs as machines, a row could be either; if each row is a machine, add a "
                         "third number such as 0 to a first line 'n m', and otherwise transpose the rows first"};
    }
    const bool by_job = width == size.machines || (width != size.jobs && height >= size.jobs);
    return read_rows(header, size, rows, by_job ? Rows::jobs : Rows::machines);
}

}  // namespace

std::vector<Matrix> parse_matrices(const std::string& text, const Place& place) {
    const std::vector<Line> lines = lines_of(text, place);
    if (lines.empty()) throw InputError{place, "the file is empty"};

    std::vector<Matrix> matrices;
    const auto begins_taillard = [](const Line& line) { return line.lower_text.starts_with("number of jobs,"); };
    const auto begins_or_library = [](const Line& line) {
        return line.words.size() == 2 && line.words[0] == "instance";
    };
    const auto taillard = sections(lines, begins_taillard);
    if (!taillard.empty() && !begins_taillard(lines[0]) &&
        parse_real(lines[taillard[0].data() - lines.data() - 1].words[0])) {
        throw InputError{lines[0].place, "expected 'number of jobs, ...' before the first numbers"};
    }
    for (const Lines section : taillard) matrices.push_back(read_taillard(section));
    if (matrices.empty()) {
        for (const Lines section : sections(lines, begins_or_library)) matrices.push_back(read_or_library(section));
    }
    if (matrices.empty()) matrices.push_back(read_bare(lines));
    return matrices;
}

}  // namespace shoplab
