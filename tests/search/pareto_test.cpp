#include "search/pareto.hpp"

#include <algorithm>

#include "base/random.hpp"
#include "support/support.hpp"

namespace shoplab {
namespace {

/// The cull and the truncation by their definitions. Of equally crowded points, the last in lexicographic order goes.
std::vector<Objectives> plain_pareto_selection(std::vector<Objectives> points, std::size_t most) {
    std::ranges::sort(points);
    std::vector<Objectives> front;
    for (const Objectives& point : points) {
        const auto dominates = [&](const Objectives& other) {
            return other != point && other[0] <= point[0] && other[1] <= point[1] && other[2] <= point[2];
        };
        if (std::ranges::none_of(points, dominates)) front.push_back(point);
    }
    const Normalizer normalize{front};
    while (front.size() > most) {
        std::vector<std::vector<double>> distances;
        for (auto point = front.rbegin(); point != front.rend(); ++point) {
            std::vector<double>& row = distances.emplace_back();
            for (const Objectives& other : front) {
                const auto a = normalize(*point);
                const auto b = normalize(other);
                row.push_back(((a[0] - b[0]) * (a[0] - b[0])) + ((a[1] - b[1]) * (a[1] - b[1])) +
                              ((a[2] - b[2]) * (a[2] - b[2])));
            }
            std::ranges::sort(row);
        }
        front.erase(front.end() - 1 - (std::ranges::min_element(distances) - distances.begin()));
    }
    return front;
}

TEST_CASE("the Pareto selection keeps equal points, and thins the crowded first") {
    const std::vector<Objectives> points{{0, 100, 0}, {50, 50, 0}, {60, 60, 0}, {50, 50, 0}, {90, 5, 0}, {100, 0, 0}};
    ParetoSelector selector;
    CHECK(selector.select(points, 9) == std::vector{0, 1, 3, 4, 5});
    CHECK(selector.select(points, 4) == std::vector{0, 1, 4, 5});
    CHECK(selector.select(points, 3) == std::vector{0, 1, 5});
    CHECK(Normalizer{points}({50, 25, 0}) == std::array{0.5, 0.25, 0.0});
}

TEST_CASE("the Pareto selection equals its definition") {
    Random random{1};
    ParetoSelector selector;
    for (int trial = 0; trial < 300; ++trial) {
        std::vector<Objectives> points(random.between(1, 40));
        const int range = trial % 2 == 0 ? 4 : 1000;
        for (Objectives& point : points) {
            point = {random.below(range), random.below(range), 0};
            point[2] = random.below(3) - point[0] - point[1];
        }
        const int most = random.between(1, 12);
        std::vector<Objectives> chosen;
        for (const int index : selector.select(points, most)) chosen.push_back(points[index]);
        REQUIRE(chosen == plain_pareto_selection(points, most));
    }
}

}  // namespace
}  // namespace shoplab
