#include "cluster/shard.hpp"

#include <algorithm>
#include <map>

#include "cluster/slurm.hpp"
#include "plan/campaign.hpp"
#include "problems/catalog.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

/// The greatest over the least.
double spread(const std::vector<double>& values) { return std::ranges::max(values) / std::ranges::min(values); }

TEST_CASE("the calibration's 500 shards cost the same, and none has more than its share of a level") {
    const Plan plan = read_campaign(catalog(), source_path("configs/papers/yuan-table3.yaml")).plan;
    REQUIRE(plan.size() == 155'520);
    std::vector<double> seconds(500);
    std::vector<double> runs(500);
    std::map<std::string, std::vector<double>> by_level;
    deal_runs(plan, 500, [&](std::size_t index, int shard) {
        const Slot slot = plan.slot(index);
        seconds[shard - 1] += 50 + (0.05 * plan.cases[slot.in_case].jobs * plan.cases[slot.in_case].machines);
        ++runs[shard - 1];
        for (const std::string& factor : plan.entries.front().factors)
            ++by_level.try_emplace(factor + *plan.find(slot.configuration, factor), 500).first->second[shard - 1];
    });
    MESSAGE("CPU seconds of a shard: ", std::ranges::min(seconds), " to ", std::ranges::max(seconds));
    CHECK(spread(seconds) < 1.05);
    // A shard has about 311 of the 864 configurations, so a level's share of it varies by 0.023 at random.
    for (const auto& [level, counts] : by_level) {
        double share = 0;
        for (const double count : counts) share += count / 155'520;
        double worst = 0;
        for (std::size_t shard = 0; shard < counts.size(); ++shard)
            worst = std::max(worst, std::abs((counts[shard] / runs[shard]) - share));
        CHECK(worst < 5 * 0.023);
    }
}

TEST_CASE("every run is in one shard, and every configuration is spread evenly") {
    const Plan plan = parse_campaign(catalog(), R"(
instances: [{taillard: [1, 2, 11, 31, 51, 61, 81]}]
scenarios: {series: {}, loop: {loop: true}}
algorithms: [neh, {name: br-neh, parameters: {beta: [0.1, 0.2, 0.3]}}, {name: ig, budget: {iterations: 50}}]
replications: 3
budget: {cpu_seconds: n * m * 0.01})",
                                     "s.yaml")
                          .plan;
    for (const int shards : {1, 2, 3, 7, 14, 50, 1000}) {
        std::vector<int> dealt(plan.size());
        std::vector<std::vector<int>> counts(plan.configurations.size(), std::vector<int>(shards));
        std::vector<bool> last(plan.size());
        deal_runs(plan, shards, [&](std::size_t index, int shard) {
            ++dealt[index];
            ++counts[plan.slot(index).configuration].at(shard - 1);
            last[index] = shard == shards;
        });
        CHECK(std::ranges::count(dealt, 1) == plan.size());
        for (const std::vector<int>& own : counts) CHECK(std::ranges::max(own) - std::ranges::min(own) <= 1);
        CHECK(Shard{shards, shards}.share(Plan::from_json(plan.to_json(), {})) == last);
    }
}

TEST_CASE("array sizes and ranges are in Slurm's terms") {
    CHECK(largest_array_in("") == 1001);
    CHECK(largest_array_in("MaxArraySize            = 4001\nMaxJobCount = 10000\n") == 4001);
    CHECK(largest_array_in("MaxArraySize = 4001\nSchedulerParameters = bf_continue,max_array_tasks=300,defer\n") ==
          300);
    CHECK(format_ranges({0, 1, 2, 5, 7, 8}) == "0-2,5,7-8");
}

}  // namespace
}  // namespace shoplab::testing
