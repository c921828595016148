#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "search/assignment.hpp"

namespace shoplab {
namespace {

/// Rows take their cheapest column from one another, and make it dearer, until each has one or the work is used up.
void bid_for_columns(std::span<const Time> costs, double increment, std::vector<double>& charges,
                     std::int64_t& work_left) {
    const std::size_t size = charges.size();
    std::vector<int> holders(size, -1);
    for (std::size_t first = 0; first < size; ++first) {
        for (auto row = static_cast<int>(first); row >= 0 && work_left > 0; work_left -= std::ssize(charges)) {
            const Time* own = &costs[row * size];
            double least = INFINITY;
            double second = INFINITY;
            std::size_t cheapest = 0;
            for (std::size_t column = 0; column < size; ++column) {
                const double cost = static_cast<double>(own[column]) + charges[column];
                if (cost >= second) continue;
                second = std::max(least, cost);
                cheapest = cost < least ? column : cheapest;
                least = std::min(least, cost);
            }
            charges[cheapest] += (size > 1 ? second - least : 0) + increment;
            row = std::exchange(holders[cheapest], row);
        }
    }
}

}  // namespace

Assignment auction_prices(std::span<const Time> costs, int size, double spread, std::int64_t work_limit) {
    constexpr int phases = 7;
    std::vector<double> charges(size);
    std::vector<double> settled;
    std::int64_t work_left = work_limit;
    double increment = spread / 4;
    for (int phase = 0; phase < phases && work_left > 0; ++phase, increment /= 4) {
        bid_for_columns(costs, increment, charges, work_left);
        if (work_left > 0 || settled.empty()) settled = charges;
    }
    Assignment result;
    result.column_of.assign(size, -1);
    result.work = work_limit - work_left;
    settled.resize(size);
    const double least = std::ranges::min(settled);
    for (const double charge : settled) result.column_prices.push_back(std::llround(least - charge));
    for (auto row = costs.begin(); row != costs.end(); row += size) {
        result.row_prices.push_back(std::transform_reduce(
            row, row + size, result.column_prices.begin(), never, [](Time a, Time b) { return std::min(a, b); },
            std::minus{}));
    }
    return result;
}

}  // namespace shoplab
