#include "formats/matrix_block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/reading_options.hpp"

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
        if (row.width == width) continue;
        row.times();  // A stray word is the likelier cause.
        throw InputError{row.place, fmt::format("this row has {}, but {} need {} in each",
                                                count_of(row.width, "number"), what, width)};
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
    const int first_machine = pairs && rows[0].words()[0] == "1" ? 1 : 0;
    matrix.times.resize(static_cast<std::size_t>(matrix.jobs) * matrix.machines);
    for (int row = 0; row < std::ssize(rows); ++row) {
        const std::vector<Decimal> numbers = rows[row].times();
        for (int column = 0; column < (kind == RowKind::machines ? matrix.jobs : matrix.machines); ++column) {
            if (pairs && numbers[2 * column].millionths != Decimal::whole(first_machine + column).millionths) {
                throw InputError{
                    rows[row].place,
                    "the machines of a row must be numbered 0, 1, 2 and so on, in order, as in a flow shop"};
            }
            (kind == RowKind::machines ? matrix.at(column, row) : matrix.at(row, column)) =
                numbers[pairs ? (2 * column) + 1 : column];
        }
    }
}

/// The number in a heading such as M0.
std::optional<std::int64_t> machine_heading(MatrixLines rows) {
    if (rows.empty() || rows[0].width != 1 || !rows[0].begins("m")) return std::nullopt;
    return parse_integer(rows[0].words()[0].substr(1));
}

void read_setup_matrices(MatrixLines& rows, Matrix& matrix, const std::string& diagonal) {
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
            std::vector<Decimal> row = block[previous].times(diagonal == "ignore");
            if (diagonal == "ignore") row[previous] = {};
            if (diagonal.empty() && row[previous].millionths != 0)
                throw InputError{block[previous].place, diagonal_complaint};
            if (std::ranges::any_of(row, [](Decimal time) { return time.millionths < 0; }))
                throw InputError{block[previous].place, "a set-up time of this row is negative"};
            matrix.setups.insert(matrix.setups.end(), row.begin(), row.end());
        }
        above = block.back().place;
    }
}

double mean_of(const std::vector<Decimal>& numbers) {
    double sum = 0;
    for (const Decimal number : numbers) sum += static_cast<double>(number.millionths);
    return sum / static_cast<double>(numbers.size());
}

/// Whether the last of the rows is the sum of those above it.
bool ends_in_sums(MatrixLines rows) {
    double rest = 0;
    for (const MatrixLine& row : rows.first(rows.size() - 1)) rest += mean_of(row.times(true));
    return std::abs(mean_of(rows.back().times()) - rest) < 1;
}

}  // namespace

bool rows_fit(const Matrix& size, MatrixLines rows, RowKind kind) {
    const std::size_t height = height_of(size, kind);
    const auto fits = [&](const MatrixLine& row) { return row.width == width_of(size, kind); };
    return rows.size() >= height && std::ranges::all_of(rows.first(height), fits);
}

std::optional<RowKind> take_extra_row(Matrix& size, MatrixLines& rows) {
    if (rows.size() < 2 || !rows[0].numeric || size.jobs < 2) return std::nullopt;
    const MatrixLines rest = rows.subspan(1);
    const auto fills = [&](RowKind kind) { return rest.size() == height_of(size, kind) && rows_fit(size, rest, kind); };
    const RowKind kind = fills(RowKind::jobs)            ? RowKind::jobs
                         : fills(RowKind::jobs_in_pairs) ? RowKind::jobs_in_pairs
                                                         : RowKind::machines;
    if (!fills(kind)) return std::nullopt;
    // A row as wide as the others may as well be one job too many, so its numbers must stand out from theirs.
    const std::vector<Decimal> row = rows[0].times(true);
    const bool blends_in = rows[0].width == rest[0].width;
    if (blends_in && (kind != RowKind::jobs || ends_in_sums(rows))) return std::nullopt;
    double typical = 0;
    for (const MatrixLine& line : rest) typical += mean_of(line.times()) / static_cast<double>(rest.size());
    const auto is_servers = [&](Decimal number) {
        const std::int64_t count = number.millionths / Decimal::whole(1).millionths;
        return count >= 1 && count <= (blends_in ? 20 : 1'000) && Decimal::whole(count).millionths == number.millionths;
    };
    const bool too_small = mean_of(row) <= 0.5 * typical ||
                           (mean_of(row) < 5.5e6 &&
                            std::ranges::all_of(row, [&](Decimal it) { return it.millionths == row[0].millionths; }));
    if (std::ssize(row) == size.machines && std::ranges::all_of(row, is_servers) && (!blends_in || too_small)) {
        for (const Decimal number : row)
            size.servers.push_back(static_cast<int>(number.millionths / Decimal::whole(1).millionths));
        notice(rows[0].place, "this row is read as the servers of each stage", "servers");
    } else if (std::ssize(row) == size.jobs && (!blends_in || mean_of(row) >= 2 * typical)) {
        size.due = row;
        notice(rows[0].place, "this row is read as the jobs' due dates", "due");
    } else {
        return std::nullopt;
    }
    rows = rest;
    return kind;
}

Matrix read_block(const MatrixLine& header, Matrix matrix, MatrixLines rows, RowKind kind,
                  const MatrixChoices& choices) {
    const std::string size =
        fmt::format("{} on {}", count_of(matrix.jobs, "job"), count_of(matrix.machines, "machine"));
    const char* each = kind == RowKind::machines ? "machine" : "job";
    const MatrixLines times = take_rows(rows, height_of(matrix, kind), width_of(matrix, kind), size, header.place);
    if (!choices.layout.empty() && choices.layout != std::string{each} + "s") {
        throw InputError{header.place, fmt::format("the option layout says that the rows are {}, but in this file they "
                                                   "cannot be: it has a row for each {}",
                                                   choices.layout, each)};
    }
    read_times(times, kind, matrix);
    matrix.layout =
        fmt::format("a matrix with a row {}for each {}", kind == RowKind::jobs_in_pairs ? "of pairs " : "", each);
    // A stray row or two is likelier than a set-up matrix cut short.
    const bool has_setups =
        !rows.empty() && (rows[0].begins("ssd") || machine_heading(rows) ||
                          (std::ssize(rows) >= matrix.jobs && std::cmp_equal(rows[0].width, matrix.jobs)));
    if (has_setups) read_setup_matrices(rows, matrix, choices.diagonal);
    if (!rows.empty())
        throw InputError{rows[0].place,
                         fmt::format("the {} of {} end before this line", has_setups ? "set-ups" : "times", size)};
    for (const auto& [has, what] : {std::pair{!matrix.servers.empty(), "servers"},
                                    {!matrix.due.empty(), "due dates"},
                                    {matrix.lines.has_value(), "lines"},
                                    {has_setups, "set-ups"}}) {
        if (has) matrix.layout += fmt::format(", and {}", what);
    }
    return matrix;
}

}  // namespace shoplab
