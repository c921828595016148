#include "tuning/surrogate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include "model/cost.hpp"

namespace shoplab {
namespace {

using Runs = Surrogate::Runs;
using Square = std::vector<std::vector<double>>;

/// Configurations that differ wholly in one parameter keep this much of their likeness.
constexpr double shared_part = 0.5;
constexpr double length_scale = 0.25;
/// The part of the variance that is a configuration's very own.
constexpr double own_part = 0.01;

double likeness(const Coordinates& a, const Coordinates& b) {
    if (a.entry != b.entry) return 0;
    double product = 1;
    bool same = a.levels == b.levels;
    for (std::size_t index = 0; index < a.levels.size(); ++index)
        product *= a.levels[index] == b.levels[index] ? 1 : shared_part;
    for (std::size_t index = 0; index < a.shares.size(); ++index) {
        if (std::isnan(a.shares[index]) && std::isnan(b.shares[index])) continue;
        const double distance = (a.shares[index] - b.shares[index]) / length_scale;
        product *= shared_part + (std::isnan(distance) ? 0 : (1 - shared_part) * std::exp(-distance * distance / 2));
        same = same && distance == 0;
    }
    return product + (same ? own_part : 0);
}

/// The root of the percentage above the block's best, so that very poor configurations do not decide the fit.
void turn_into_losses(std::vector<Runs>& runs) {
    Runs best;
    for (const Runs& own : runs) {
        for (const auto& [block, value] : own) best[block] = std::min(best.emplace(block, value).first->second, value);
    }
    for (Runs& own : runs) {
        for (auto& [block, value] : own) value = std::sqrt(percent_above(value, best[block], 1));
    }
}

/// Each configuration's mean, once the blocks' effects under `fitted` are taken out; and the variance about those.
std::pair<std::vector<double>, double> adjusted_means(const std::vector<Runs>& runs,
                                                      const std::vector<double>& fitted) {
    std::map<int, std::pair<double, int>> blocks;
    for (std::size_t index = 0; index < runs.size(); ++index) {
        for (const auto& [block, value] : runs[index])
            blocks[block] = {blocks[block].first + value - fitted[index], blocks[block].second + 1};
    }
    std::vector<double> means;
    double squares = 0;
    double df = 1 - static_cast<double>(blocks.size());
    for (const Runs& own : runs) {
        double sum = 0;
        for (const auto& [block, value] : own) {
            const double adjusted = value - (blocks[block].first / blocks[block].second);
            sum += adjusted;
            squares += adjusted * adjusted;
        }
        squares -= sum * means.emplace_back(sum / static_cast<double>(own.size()));
        df += static_cast<double>(own.size() - 1);
    }
    return {means, std::max(squares, 0.0) / std::max(df, 1.0)};
}

/// Cholesky's factor, in place, of a matrix given by its lower triangle.
void factorise(Square& lower) {
    for (std::size_t row = 0; row < lower.size(); ++row) {
        for (std::size_t column = 0; column <= row; ++column) {
            const auto end = lower[column].begin() + static_cast<std::ptrdiff_t>(column);
            const double rest =
                lower[row][column] - std::inner_product(lower[column].begin(), end, lower[row].begin(), 0.0);
            lower[row][column] = column < row ? rest / lower[column][column] : std::sqrt(std::max(rest, 1e-9));
        }
    }
}

std::vector<double> solve_lower(const Square& lower, std::vector<double> values) {
    for (std::size_t row = 0; row < lower.size(); ++row) {
        values[row] -= std::inner_product(lower[row].begin(), lower[row].end() - 1, values.begin(), 0.0);
        values[row] /= lower[row][row];
    }
    return values;
}

std::vector<double> solve_factorised(const Square& lower, std::vector<double> values) {
    values = solve_lower(lower, std::move(values));
    for (std::size_t row = lower.size(); row-- > 0;) {
        values[row] /= lower[row][row];
        for (std::size_t column = 0; column < row; ++column) values[column] -= lower[row][column] * values[row];
    }
    return values;
}

}  // namespace

Surrogate::Surrogate(const std::vector<Coordinates>& coordinates, const std::vector<Runs>& runs) {
    constexpr std::size_t most_points = 600;
    constexpr int sweeps = 20;
    // Those with the most runs, and of equals the latest.
    std::vector<std::size_t> chosen(runs.size());
    std::iota(chosen.rbegin(), chosen.rend(), 0);
    std::erase_if(chosen, [&](std::size_t index) { return runs[index].empty(); });
    std::ranges::stable_sort(chosen, std::greater{}, [&](std::size_t index) { return runs[index].size(); });
    chosen.resize(std::min(chosen.size(), most_points));
    std::vector<Runs> losses;
    for (const std::size_t index : chosen) {
        points_.push_back(coordinates[index]);
        losses.push_back(runs[index]);
    }
    turn_into_losses(losses);

    std::vector<double> fitted(points_.size());
    double noise = 0;
    for (int sweep = 0; sweep < sweeps; ++sweep) std::tie(fitted, noise) = adjusted_means(losses, fitted);
    const auto count = static_cast<double>(std::max<std::size_t>(fitted.size(), 1));
    const double mean = std::accumulate(fitted.begin(), fitted.end(), 0.0) / count;
    signal_ = 1e-12;
    for (double& value : fitted) {
        value -= mean;
        signal_ += value * value / count;
    }

    lower_.resize(points_.size());
    std::vector<double> errors;
    for (std::size_t row = 0; row < points_.size(); ++row) {
        for (std::size_t column = 0; column <= row; ++column)
            lower_[row].push_back(likeness(points_[row], points_[column]));
        lower_[row][row] += errors.emplace_back(noise / signal_ / static_cast<double>(losses[row].size()));
    }
    factorise(lower_);
    // The process and the blocks' effects are fitted in turns.
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        fitted = adjusted_means(losses, fitted).first;
        weights_ = solve_factorised(lower_, fitted);
        for (std::size_t index = 0; index < fitted.size(); ++index) fitted[index] -= errors[index] * weights_[index];
    }
}

double Surrogate::estimate(const Coordinates& at) const {
    double sum = 0;
    for (std::size_t index = 0; index < points_.size(); ++index) sum += weights_[index] * likeness(points_[index], at);
    return sum;
}

double Surrogate::doubt(const Coordinates& at) const {
    std::vector<double> known;
    for (const Coordinates& point : points_) known.push_back(likeness(point, at));
    known = solve_lower(lower_, std::move(known));
    return std::sqrt(
        signal_ * std::max(likeness(at, at) - std::inner_product(known.begin(), known.end(), known.begin(), 0.0), 0.0));
}

}  // namespace shoplab
