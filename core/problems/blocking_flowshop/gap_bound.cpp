#include "problems/blocking_flowshop/gap_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "search/assignment.hpp"

namespace shoplab::blocking_flowshop {
namespace {

/// Rows are predecessors and columns successors. Those beyond the jobs stand for the start and the end of a line.
class GapTable {
public:
    explicit GapTable(const Factory& factory)
        : factory_{factory}, jobs_{factory.job_count()}, size_{jobs_ + factory.useful_lines()} {}

    int size() const { return size_; }

    /// Calls add(machine, gap) for each machine.
    template <class Add>
    void for_gaps(int row, int column, const Add& add) const {
        const int machines = factory_.machines();
        if (row >= jobs_) {
            Time leave = 0;
            for (int machine = 0; machine < machines; ++machine) {
                leave = std::max(leave + factory_.times(column)[machine], factory_.busy(jobs_, column)[machine]);
                add(machine, leave);
            }
        } else if (column >= jobs_) {
            Time left = factory_.work(row);
            for (int machine = 0; machine < machines; ++machine) add(machine, left -= factory_.times(row)[machine]);
        } else {
            const Time* busy = factory_.busy(row, column);
            const Time* next = factory_.times(row) + 1;
            for (int machine = 0; machine + 1 < machines; ++machine)
                add(machine, std::max(busy[machine], next[machine]));
            add(machines - 1, busy[machines - 1]);
        }
    }

    bool is_possible(int row, int column) const { return row != column && std::min(row, column) < jobs_; }

    std::vector<Time> costs(const std::vector<Time>& weights, Time impossible) const {
        std::vector<Time> costs;
        costs.reserve(std::size_t{1} * size_ * size_);
        for (int row = 0; row < size_; ++row) {
            for (int column = 0; column < size_; ++column) {
                Time cost = is_possible(row, column) ? 0 : impossible;
                if (cost == 0) for_gaps(row, column, [&](int machine, Time gap) { cost += weights[machine] * gap; });
                costs.push_back(cost);
            }
        }
        return costs;
    }

    /// By machine, the sum of the gaps of a complete assignment.
    std::vector<double> lengths(const Assignment& assignment) const {
        std::vector<double> lengths(factory_.machines());
        for (int row = 0; row < size_; ++row) {
            if (const int column = assignment.column_of[row]; is_possible(row, column))
                for_gaps(row, column, [&](int machine, Time gap) { lengths[machine] += static_cast<double>(gap); });
        }
        return lengths;
    }

private:
    const Factory& factory_;
    int jobs_;
    int size_;
};

/// The prices stay valid with fewer lines, so one assignment bounds every number of them.
void raise_bounds(const Assignment& assignment, int jobs, Time total_weight, std::vector<Time>& bounds) {
    const std::span rows{assignment.row_prices};
    const std::span columns{assignment.column_prices};
    const Time per_line = std::ranges::max(rows.subspan(jobs)) + std::ranges::max(columns.subspan(jobs));
    Time total = std::reduce(rows.begin(), rows.begin() + jobs) + std::reduce(columns.begin(), columns.begin() + jobs);
    Time divisor = 0;
    for (Time& bound : bounds) {
        total += per_line;
        divisor += total_weight;
        bound = std::max(bound, (total + divisor - 1) / divisor);
    }
}

/// A step of multiplicative weights, which keeps their sum at 1.
void shift_shares(const std::vector<double>& lengths, double step, std::vector<double>& shares) {
    const double mean = std::max(1.0, std::inner_product(shares.begin(), shares.end(), lengths.begin(), 0.0));
    for (std::size_t machine = 0; machine < shares.size(); ++machine)
        shares[machine] *= std::clamp(1 + (step * ((lengths[machine] / mean) - 1)), 0.3, 3.0);
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share /= sum;
}

}  // namespace

std::vector<Time> gap_bounds(const Factory& factory) {
    constexpr int rounds = 12;
    constexpr int most_size = 2'000;
    constexpr std::int64_t most_work = 80'000'000;  // About a tenth of a second.
    const GapTable table{factory};
    const std::int64_t table_work = std::int64_t{table.size()} * table.size() * factory.machines();
    const Time resolution = Time{64} * factory.machines();
    std::vector<Time> bounds(factory.useful_lines());
    if (table.size() > most_size || table_work > most_work ||
        factory.longest_delay() > never / (16 * resolution * table.size()))
        return bounds;

    std::vector<double> shares(factory.machines(), 1.0 / factory.machines());
    std::int64_t work = 0;
    for (int round = 0; round < rounds && work + table_work <= most_work; ++round) {
        std::vector<Time> weights(shares.size());
        std::ranges::transform(shares, weights.begin(), [&](double share) {
            return static_cast<Time>(std::llround(share * static_cast<double>(resolution)));
        });
        const Time total_weight = std::reduce(weights.begin(), weights.end());
        const Assignment assignment = cheapest_assignment(
            table.costs(weights, (4 * total_weight * factory.longest_delay()) + 1), table.size(), most_work - work);
        raise_bounds(assignment, factory.job_count(), total_weight, bounds);
        if (!assignment.complete) break;
        work += table_work + assignment.work;
        shift_shares(table.lengths(assignment), 2.0, shares);
    }
    return bounds;
}

}  // namespace shoplab::blocking_flowshop
