#include "analysis/changes.hpp"

#include <cmath>

#include "base/random.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "problems/catalog.hpp"
#include "report/changes_text.hpp"
#include "stats/paired_change.hpp"
#include "store/store_writer.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

const std::string compared_spec =
    "instances: [{taillard: 1-10}]\nalgorithms: [br-neh, ig, auto]\nreplications: 4\nbudget: {cpu_seconds: 1}\n";

Results without_runs(const std::string& spec) {
    const TemporaryFolder folder;
    const Campaign campaign = parse_campaign(catalog(), spec, "s.yaml");
    const StoreWriter writer{folder.path(), campaign};
    return Results{StoreReader{folder.path()}};
}

double bell(Random& random) { return 2 * (random.unit() + random.unit() + random.unit() - 1.5); }

/// A night on a machine whose pace varies by 12% between nights and by 15% between runs. The three algorithms feel
/// that to different degrees, and the pace is measured with an error.
std::vector<Results> night_of(Results results, Random& random, double speed = 1, double makespans = 1) {
    const double drift = 0.12 * bell(random);
    for (std::size_t index = 0; index < results.plan.size(); ++index) {
        const double pace = drift + (0.15 * bell(random));
        const double slope = 0.4 * static_cast<double>(results.plan.slot(index).configuration + 1);
        RunResult& run = results.runs.emplace_back(RunResult{{}, index});
        run.cost = cost(std::llround(5000 * makespans * std::exp((0.002 * bell(random)) - (0.003 * pace))));
        run.iterations = std::llround(1e4 * speed * std::exp((slope * pace) + (0.04 * bell(random))));
        run.cpu_seconds = 1;
        run.build = 1;
        run.ok = true;
        run.pace = static_cast<float>(900 * std::exp(pace + (0.03 * bell(random))));
    }
    return {results};
}

TEST_CASE("without a disturbance, the change is that of the paired t test") {
    // Student's sleep data, for which R's t.test gives t = 4.0621, df = 9 and p = 0.002833.
    std::vector<stats::PairedDifference> pairs;
    for (const double gain : {1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4}) pairs.push_back({gain});
    const stats::PairedChange found = stats::paired_change(pairs, {1, 1});
    CHECK(found.change == doctest::Approx(1.58));
    CHECK(found.change / found.standard_error == doctest::Approx(4.0621).epsilon(1e-4));
    CHECK(*found.p * 1000 == doctest::Approx(2.833).epsilon(1e-3));
    CHECK_FALSE(stats::paired_change({{1, 0}}, {}).p);
    CHECK(stats::paired_change({{3, 1}, {5, 2}, {9, 4}}, {}).change == doctest::Approx(1));  // y = 1 + 2x
}

TEST_CASE("on a drifting machine, equal builds rarely raise an alarm, and slower or worse ones nearly always do") {
    const Results empty = without_runs(compared_spec);
    Random random{1};
    const auto alarms = [&](double speed, double makespans) {
        int count = 0;
        for (int night = 0; night < 200; ++night) {
            const std::vector<Results> base = night_of(empty, random);
            count += regressions_in(Changes{base, night_of(empty, random, speed, makespans), {}}).empty() ? 0 : 1;
        }
        return count;
    };
    CHECK(alarms(1, 1) <= 4);
    CHECK(alarms(1 / 1.2, 1) >= 196);
    CHECK(alarms(1, 1.005) >= 196);
    CHECK(alarms(1.3, 0.99) == 0);
}

TEST_CASE("runs pair by name and not by place, and what the new campaign lacks counts against it") {
    Random random{2};
    const std::vector<Results> base = night_of(without_runs(compared_spec), random);
    const std::string other =
        "instances: [{taillard: [10, 1-8, 11]}]\nalgorithms: [ig, beam, br-neh]\nreplications: 5\nbudget: "
        "{cpu_seconds: 2}\n";
    const Changes changes{base, night_of(without_runs(other), random), {}};
    const CampaignChanges& found = changes.campaigns.front();
    REQUIRE(join(names_of(found.configurations)) == "ig, beam, br-neh, auto");
    CHECK(found.configurations[0].cost.pairs == 36);
    CHECK(found.configurations[0].missing == 4);
    CHECK_FALSE(found.configurations[1].has_regression());
    CHECK(found.configurations[3].missing == 40);
    CHECK_CONTAINS(changes_to_text(changes), "cpu_seconds=2, was cpu_seconds=1");
}

TEST_CASE("a deterministic algorithm needs no test: one instance that gets much worse is a regression") {
    Random random{3};
    const std::vector<Results> base =
        night_of(without_runs("instances: [{taillard: 1-10}]\nalgorithms: [neh]\n"), random);
    std::vector<Results> next = base;
    next[0].runs[4].cost = cost(base[0].runs[4].cost.ticks() + 50);  // 1%, so 0.1% of the mean
    CHECK(regressions_in(Changes{base, next, {}}).empty());
    next[0].runs[4].cost = cost(base[0].runs[4].cost.ticks() + 250);
    CHECK(regressions_in(Changes{base, next, {}}).size() == 1);
}

}  // namespace
}  // namespace shoplab::testing
