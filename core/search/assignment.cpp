#include "search/assignment.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace shoplab {
namespace {

/// A matched row has the cheapest of its columns, once their prices are taken off.
class Augmenter {
public:
    Augmenter(std::span<const Time> costs, int size)
        : costs_{costs}, size_{size}, row_of_(size, -1), reached_from_(size), columns_(size), distances_(size) {
        result_.column_of.assign(size, -1);
        result_.column_prices.assign(size, never);
        // The rows' least costs come off first. Else the columns would all point at the same few cheap rows.
        for (int row = 0; row < size; ++row) {
            const Time least = std::ranges::min(costs_of(row));
            for (int column = 0; column < size; ++column)
                result_.column_prices[column] = std::min(result_.column_prices[column], costs_of(row)[column] - least);
        }
    }

    Augmenter(std::span<const Time> costs, int size, Assignment before)
        : costs_{costs},
          size_{size},
          result_{std::move(before)},
          row_of_(size),
          reached_from_(size),
          columns_(size),
          distances_(size) {
        for (int row = 0; row < size; ++row) row_of_[result_.column_of[row]] = row;
    }

    Assignment solve_again(int start) {
        result_.work = 0;
        row_of_[std::exchange(result_.column_of[start], -1)] = -1;
        augment(start);
        for (int row = 0; row < size_; ++row) result_.row_prices[row] = reduced(row, result_.column_of[row]);
        return std::move(result_);
    }

    Assignment solve(std::int64_t work_limit) {
        int matched = 0;
        while (matched < size_ && result_.work < work_limit) augment(matched++);
        result_.complete = matched == size_;
        for (int row = 0; row < size_; ++row) {
            Time& price = result_.row_prices.emplace_back(never);
            for (int column = 0; column < size_; ++column) price = std::min(price, reduced(row, column));
        }
        result_.work += 3 * std::ssize(costs_);
        return std::move(result_);
    }

private:
    std::span<const Time> costs_of(int row) const { return costs_.subspan(std::size_t{1} * row * size_, size_); }
    Time reduced(int row, int column) const { return costs_of(row)[column] - result_.column_prices[column]; }

    /// Dijkstra's search from a free row to the nearest free column. The first `settled` of columns_ are done.
    void augment(int start) {
        std::iota(columns_.begin(), columns_.end(), 0);
        std::ranges::fill(distances_, never);
        int settled = 0;
        int column = 0;
        Time offset = 0;
        for (int row = start;; offset = distances_[column] - reduced(row, column)) {
            std::swap(columns_[settled], columns_[relax(row, offset, settled)]);
            column = columns_[settled++];
            row = row_of_[column];
            if (row < 0) break;
        }
        for (const int done : std::span{columns_}.first(settled))
            result_.column_prices[done] += distances_[done] - distances_[column];
        while (column >= 0) {
            row_of_[column] = reached_from_[column];
            std::swap(column, result_.column_of[row_of_[column]]);
        }
    }

    /// Returns the index of the nearest column that is not settled; of equally near ones, a free one.
    int relax(int row, Time offset, int settled) {
        int nearest = settled;
        Time least = never;
        for (int index = settled; index < size_; ++index) {
            const int column = columns_[index];
            if (const Time distance = offset + reduced(row, column); distance < distances_[column]) {
                distances_[column] = distance;
                reached_from_[column] = row;
            }
            if (distances_[column] > least || (distances_[column] == least && row_of_[column] >= 0)) continue;
            least = distances_[column];
            nearest = index;
        }
        result_.work += size_ - settled;
        return nearest;
    }

    std::span<const Time> costs_;
    int size_;
    Assignment result_;
    std::vector<int> row_of_;
    std::vector<int> reached_from_;
    std::vector<int> columns_;
    std::vector<Time> distances_;
};

}  // namespace

Time Assignment::bound() const {
    return std::reduce(row_prices.begin(), row_prices.end()) + std::reduce(column_prices.begin(), column_prices.end());
}

Assignment cheapest_assignment(std::span<const Time> costs, int size, std::int64_t work_limit) {
    return Augmenter{costs, size}.solve(work_limit);
}

Assignment reassign(std::span<const Time> costs, int size, const Assignment& before, int row) {
    return Augmenter{costs, size, before}.solve_again(row);
}

}  // namespace shoplab
