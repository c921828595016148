#include "stats/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace shoplab::stats {
namespace {

/// Calls visit(column, value) for a level: the first is -1 in every column, and each other is 1 in its own.
template <class Visit>
void code_level(int code, int levels, const Visit& visit) {
    if (code > 0) visit(code - 1, 1.0);
    for (int column = 0; code == 0 && column < levels - 1; ++column) visit(column, -1.0);
}

double dot(const std::vector<double>& shorter, const std::vector<double>& longer) {
    return std::inner_product(shorter.begin(), shorter.end(), longer.begin(), 0.0);
}

}  // namespace

std::size_t LeastSquares::columns_of(const Design& design, const Term& term) {
    std::size_t columns = 1;
    for (const int factor : term) columns *= std::max(design.factors[factor].size() - 1, 0);
    return columns;
}

LeastSquares::LeastSquares(const Design& design, std::vector<Term> terms, bool with_blocks)
    : design_{design}, terms_{std::move(terms)}, with_blocks_{with_blocks}, first_columns_{0} {
    for (const Term& term : terms_)
        first_columns_.push_back(first_columns_.back() + static_cast<int>(columns_of(design, term)));
    const std::size_t columns = first_columns_.back();
    products_.assign(columns, std::vector<double>(columns));
    norms_.resize(columns);
    moments_.resize(columns);

    std::vector<std::vector<std::size_t>> groups(with_blocks ? design.block->levels.size() : 1);
    for (std::size_t row = 0; row < design.response.size(); ++row) groups[group_of(row)].push_back(row);
    const std::vector<double> response = sweep(design.response);
    std::vector<Entry> entries;
    for (const std::vector<std::size_t>& rows : groups) {
        std::vector<double> sums(columns);
        for (const std::size_t row : rows) {
            code_row(row, entries);
            for (const auto [column, value] : entries) {
                sums[column] += value;
                norms_[column] += 1;
                moments_[column] += value * response[row];
                double* products = products_[column].data();
                for (const Entry& other : entries) products[other.column] += value * other.value;
            }
        }
        for (std::size_t a = 0; a < columns; ++a) {
            for (std::size_t b = 0; sums[a] != 0 && b < columns; ++b)
                products_[a][b] -= sums[a] * sums[b] / static_cast<double>(rows.size());
        }
    }
}

void LeastSquares::code_row(std::size_t row, std::vector<Entry>& entries) const {
    entries.clear();
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        const Factor& first = design_.factors[terms_[index].front()];
        const Factor& second = design_.factors[terms_[index].back()];
        code_level(first.codes[row], first.size(), [&](int a, double x) {
            if (terms_[index].size() == 1) return entries.push_back({first_columns_[index] + a, x});
            code_level(second.codes[row], second.size(), [&](int b, double y) {
                entries.push_back({first_columns_[index] + (a * (second.size() - 1)) + b, x * y});
            });
        });
    }
}

std::vector<double> LeastSquares::sweep(std::vector<double> values) const {
    std::vector<std::pair<long double, std::size_t>> groups(with_blocks_ ? design_.block->levels.size() : 1);
    for (std::size_t row = 0; row < values.size(); ++row) {
        groups[group_of(row)].first += values[row];
        ++groups[group_of(row)].second;
    }
    for (std::size_t row = 0; row < values.size(); ++row)
        values[row] -= static_cast<double>(groups[group_of(row)].first / groups[group_of(row)].second);
    return values;
}

// Libraries pivot to find the rank, but here the order of the columns is what gives each term its sum of squares.
LeastSquares::Triangle LeastSquares::factorize(const std::vector<int>& model) const {
    Triangle triangle;
    for (const int term : model) {
        triangle.last_term = triangle.columns.size();
        for (int column = first_columns_[term]; column < first_columns_[term + 1]; ++column) {
            std::vector<double> row;
            for (std::size_t kept = 0; kept < triangle.columns.size(); ++kept) {
                row.push_back((products_[column][triangle.columns[kept]] - dot(row, triangle.rows[kept])) /
                              triangle.rows[kept].back());
            }
            const double pivot = products_[column][column] - dot(row, row);
            if (pivot <= 1e-9 * norms_[column]) continue;
            triangle.response.push_back((moments_[column] - dot(row, triangle.response)) / std::sqrt(pivot));
            row.push_back(std::sqrt(pivot));
            triangle.rows.push_back(std::move(row));
            triangle.columns.push_back(column);
        }
    }
    return triangle;
}

LeastSquares::Gain LeastSquares::gain(const std::vector<int>& model) const {
    const Triangle triangle = factorize(model);
    Gain gain;
    for (std::size_t index = triangle.last_term; index < triangle.columns.size(); ++index, ++gain.df) {
        gain.sum_sq += triangle.response[index] * triangle.response[index];
    }
    return gain;
}

std::optional<LeastSquares::Effects> LeastSquares::effects(const std::vector<int>& model) const {
    const Triangle triangle = factorize(model);
    const int levels = design_.factors[terms_[model.back()].front()].size();
    const std::size_t first = triangle.last_term;
    if (triangle.columns.size() - first + 1 != static_cast<std::size_t>(levels)) return std::nullopt;
    Effects effects;
    for (int level = 0; level < levels; ++level) {
        std::vector<double>& root = effects.roots.emplace_back(levels - 1);
        code_level(level, levels, [&](int column, double value) { root[column] = value; });
        double effect = 0;
        for (std::size_t index = 0; index < root.size(); ++index) {
            const std::vector<double>& row = triangle.rows[first + index];
            for (std::size_t before = 0; before < index; ++before) root[index] -= row[first + before] * root[before];
            root[index] /= row.back();
            effect += root[index] * triangle.response[first + index];
        }
        effects.values.push_back(effect);
    }
    return effects;
}

LeastSquares::Fit LeastSquares::fit(const std::vector<int>& model) const {
    Triangle triangle = factorize(model);
    std::vector<double> coefficients(norms_.size());
    for (std::size_t index = triangle.columns.size(); index-- > 0;) {
        const double coefficient = coefficients[triangle.columns[index]] =
            triangle.response[index] / triangle.rows[index].back();
        for (std::size_t before = 0; before < index; ++before)
            triangle.response[before] -= triangle.rows[index][before] * coefficient;
    }
    std::vector<double> left = design_.response;
    std::vector<Entry> entries;
    for (std::size_t row = 0; row < left.size(); ++row) {
        code_row(row, entries);
        for (const auto [column, value] : entries) left[row] -= value * coefficients[column];
    }
    Fit result{static_cast<int>(triangle.columns.size()), sweep(std::move(left))};
    result.sum_sq = static_cast<double>(
        std::inner_product(result.residuals.begin(), result.residuals.end(), result.residuals.begin(), 0.0L));
    return result;
}

}  // namespace shoplab::stats
