#include "model/cost.hpp"

#include "support/support.hpp"

namespace shoplab::testing {
namespace {

static_assert(!std::convertible_to<Time, Cost> && !std::convertible_to<Cost, Time>);
static_assert(!std::constructible_from<Cost, int> && !std::constructible_from<Cost, std::size_t>);
static_assert(!std::equality_comparable_with<Cost, Time>);

TEST_CASE("a cost against a reference is finite, also where that is 0 or below") {
    CHECK(percent_above(cost(110), cost(100)) == 10);
    CHECK(percent_above(cost(0), cost(0)) == 0);
    CHECK(percent_above(cost(3), cost(0)) == 300);
    CHECK(percent_above(cost(-90), cost(-100)) == 10);
    CHECK(percent_above(0.5, 0, 0.25) == 200);
}

TEST_CASE("a cost's scale is exact") {
    CHECK(CostScale{8}.format(cost(1'250'000'010)) == "12.5000001");
    CHECK(CostScale{1}.exactly(0.1 + 0.2) == cost(3));
    CHECK_FALSE(CostScale{1}.exactly(0.25));
}

}  // namespace
}  // namespace shoplab::testing
