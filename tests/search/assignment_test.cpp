#include "search/assignment.hpp"

#include <numeric>

#include "base/random.hpp"
#include "support/support.hpp"

namespace shoplab::testing {

TEST_CASE("the cheapest assignment meets brute force, and one cut short has a valid bound") {
    Random random{1};
    for (int trial = 0; trial < 200; ++trial) {
        const int size = 1 + (trial % 6);
        std::vector<Time> costs(std::size_t{1} * size * size);
        for (Time& entry : costs) entry = random.between(-2, trial % 4 == 0 ? 2 : 1000);
        const auto cost_of = [&](const std::vector<int>& columns) {
            Time sum = 0;
            for (int row = 0; row < size; ++row) sum += costs[(row * size) + columns[row]];
            return sum;
        };
        std::vector<int> columns(size);
        std::iota(columns.begin(), columns.end(), 0);
        Time least = never;
        do {
            least = std::min(least, cost_of(columns));
        } while (std::next_permutation(columns.begin(), columns.end()));

        const Assignment whole = cheapest_assignment(costs, size);
        REQUIRE(whole.complete);
        CHECK(std::ranges::is_permutation(whole.column_of, columns));
        CHECK(cost_of(whole.column_of) == least);
        CHECK(whole.bound() == least);
        const Assignment part = cheapest_assignment(costs, size, size);
        CHECK(part.complete == (size == 1));
        CHECK(part.bound() <= least);
        for (const std::int64_t work : {0, 20}) CHECK(auction_prices(costs, size, 1000, work).bound() <= least);
        const Time priced = auction_prices(costs, size, 1000, 1'000'000).bound();
        CHECK(priced <= least);
        CHECK(priced >= least - (2 * size));
    }
}

}  // namespace shoplab::testing
