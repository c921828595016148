#include "render/gantt.hpp"

#include "support/support.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("a Gantt chart has a row per server, and shows set-ups, blocking and batches") {
    const Shop shop{{"a<b", "c"}, {{"oven", 2}}, TimeScale{1}};
    const std::string blocked = gantt_svg(shop, {{0, 0, 0, 0, 20, 45, 10, 60}, {1, 0, 0, 1, 0, 70, 0, 70}}, "t");
    CHECK_CONTAINS(blocked, ">line 2: oven</text>");
    CHECK_CONTAINS(blocked, "<title>a&lt;b, step 1 on line 1: oven: 2 to 4.5</title>");
    CHECK_CONTAINS(blocked, "<title>Set-up for a&lt;b: 1</title>");
    CHECK_CONTAINS(blocked, "<title>a&lt;b blocks line 1: oven until 6</title>");

    const std::string batch = gantt_svg(shop, {{0, 0, 0, 0, 0, 10}, {1, 0, 0, 0, 0, 10}}, "t");
    CHECK_CONTAINS(batch, ">oven #2</text>");
    CHECK_CONTAINS(batch, "in a batch of 2");
    CHECK(batch.find("blocked") == std::string::npos);
}

}  // namespace
}  // namespace shoplab::testing
