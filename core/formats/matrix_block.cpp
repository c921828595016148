#include "formats/matrix_block.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace shoplab {
namespace {

std::size_t height_of(const Matrix& size, RowKind kind) {
    return kind == RowKind::machines ? size.machines : size.jobs;
}

std::size_t width_of(const Matrix& size, RowKind kind) {
    return kind == RowKind::machines ? size.jobs : (kind == RowKind::jobs ? 1 : 2) * size.machines;
}

/// Takes `height` rows of `width` words off `rows`. `what` needs them.
MatrixLines take_rows(MatrixLines& rows, std::size_t height, std::size_t width, const std::string& what,
                      const Place& above) {
    for (const MatrixLine& row : rows.first(std::min(height, rows.size()))) {
        if (row.words.size() == width) continue;
        for (std::size_t i = 0; i < row.words.size(); ++i) row.time_at(i);  // A stray word is the likelier cause.
        throw InputError{row.place, fmt::format("this row has {}, but {} need {} in each",
                                                count_of(row.words.size(), "number"), what, width)};
    }
    if (rows.size() < height)
        throw InputError{above,
                         fmt::format("{} need {}, but only {} follow", what, count_of(height, "row"), rows.size())};
    const MatrixLines taken = rows.first(height);
    rows = rows.subspan(height);
    return taken;
}

void read_times(MatrixLines rows, RowKind kind, Matrix& matrix) {
    const bool pairs = kind == RowKind::jobs_in_pairs;
    const int first_machine = pairs && rows[0].words[0] == "1" ? 1 : 0;
    matrix.times.resize(static_cast<std::size_t>(matrix.jobs) * matrix.machines);
    for (int row = 0; row < std::ssize(rows); ++row) {
        for (int column = 0; column < (kind == RowKind::machines ? matrix.jobs : matrix.machines); ++column) {
            if (pairs && parse_integer(rows[row].words[2 * column]) != first_machine + column) {
                throw InputError{
                    rows[row].place,
                    "the machines of a row must be numbered 0, 1, 2 and so on, in order, as in a flow shop"};
            }
            (kind == RowKind::machines ? matrix.at(column, row) : matrix.at(row, column)) =
                rows[row].time_at(pairs ? (2 * column) + 1 : column);
        }
    }
}

/// The number in a heading such as M0.
std::optional<std::int64_t> machine_heading(MatrixLines rows) {
    if (rows.empty() || rows[0].words.size() != 1 || !rows[0].begins("m")) return std::nullopt;
    return parse_integer(std::string_view{rows[0].words[0]}.substr(1));
}

void read_setup_matrices(MatrixLines& rows, Matrix& matrix) {
    Place above = rows[0].place;
    if (rows[0].begins("ssd")) rows = rows.subspan(1);
    const std::int64_t first = machine_heading(rows) == 1 ? 1 : 0;
    for (int machine = 0; machine < matrix.machines; ++machine) {
        if (const auto heading = machine_heading(rows)) {
            above = rows[0].place;
            if (*heading != first + machine) throw InputError{above, fmt::format("expected M{} here", first + machine)};
            rows = rows.subspan(1);
        }
        const std::string what = fmt::format("the set-ups on machine {} of {}", machine + 1, matrix.machines);
        const MatrixLines block = take_rows(rows, matrix.jobs, matrix.jobs, what, above);
        for (int previous = 0; previous < matrix.jobs; ++previous) {
            for (int job = 0; job < matrix.jobs; ++job) matrix.setups.push_back(block[previous].time_at(job));
            if (block[previous].time_at(previous).millionths == 0) continue;
            throw InputError{block[previous].place,
                             "the diagonal of a set-up matrix must be 0: files differ on whether it is a line's first "
                             "set-up or means nothing. A YAML instance has 'initial' for the former"};
        }
        above = block.back().place;
    }
}

}  // namespace

bool MatrixLine::begins(std::string_view lower_text) const {
    std::string text;
    for (std::size_t index = 0; index < words.size() && text.size() < lower_text.size(); ++index)
        text += lower_case(words[index]) + " ";
    return text.starts_with(lower_text);
}

int MatrixLine::size_at(std::size_t index, const char* what) const {
    constexpr std::int64_t most = 1'000'000;
    const auto size = parse_integer(words[index]);
    if (size && *size >= 1 && *size <= most) return static_cast<int>(*size);
    throw InputError{place, fmt::format("expected the number of {}, from 1 to {}, but found '{}'", what, most,
                                        shorten(words[index], 40))};
}

bool rows_fit(const Matrix& size, MatrixLines rows, RowKind kind) {
    const std::size_t height = height_of(size, kind);
    const auto fits = [&](const MatrixLine& row) { return row.words.size() == width_of(size, kind); };
    return rows.size() >= height && std::ranges::all_of(rows.first(height), fits);
}

Matrix read_block(const MatrixLine& header, Matrix matrix, MatrixLines rows, RowKind kind) {
    const std::string size =
        fmt::format("{} on {}", count_of(matrix.jobs, "job"), count_of(matrix.machines, "machine"));
    read_times(take_rows(rows, height_of(matrix, kind), width_of(matrix, kind), size, header.place), kind, matrix);
    // A stray row or two is likelier than a set-up matrix cut short.
    const bool has_setups =
        !rows.empty() && (rows[0].begins("ssd") || machine_heading(rows) ||
                          (std::ssize(rows) >= matrix.jobs && std::ssize(rows[0].words) == matrix.jobs));
    if (has_setups) read_setup_matrices(rows, matrix);
    if (!rows.empty())
        throw InputError{rows[0].place,
                         fmt::format("the {} of {} end before this line", has_setups ? "set-ups" : "times", size)};
    return matrix;
}

}  // namespace shoplab
