#include "engine/executor.hpp"

#include <SQLiteCpp/SQLiteCpp.h>

#include "analysis/results.hpp"
#include "io/file.hpp"
#include "problems/catalog.hpp"
#include "support/support.hpp"
#include "tuning/tuner.hpp"

namespace shoplab::testing {
namespace {

class CountingSource final : public RunSource {
public:
    std::optional<Order> next() override { return given < total ? std::optional{Order{given++}} : std::nullopt; }
    bool accept(std::size_t /*index*/, const Outcome& /*outcome*/) override { return ++accepted > 0; }

    std::size_t total = 0;
    std::atomic<std::size_t> given = 0;
    std::size_t accepted = 0;
};

TEST_CASE("while another program holds the store, only so many runs wait, and none is lost") {
    const TemporaryFolder folder;
    const Campaign campaign = parse_campaign(catalog(),
                                             "instances: [{generate: {jobs: 1, machines: 1}}]\nalgorithms: "
                                             "[br-neh]\nreplications: 41000\nbudget: {iterations: 1}",
                                             "s.yaml");
    StoreWriter store{folder.path(), campaign};
    SQLite::Database other{(folder.path() / "runs.sqlite").string(), SQLite::OPEN_READWRITE};
    other.exec("BEGIN EXCLUSIVE");
    CountingSource source;
    source.total = campaign.plan.size();
    const std::atomic<bool> stop{false};
    Executor executor{campaign, source, store, 2, stop};
    while (source.accepted < Executor::most_unwritten) REQUIRE(executor.pump());
    for (int turn = 0; turn < 2; ++turn) CHECK(executor.pump());
    CHECK(source.given <= Executor::most_unwritten + 2);

    other.exec("COMMIT");
    while (executor.pump()) {
    }
    executor.finish();
    CHECK(Results{StoreReader{folder.path()}}.succeeded() == 41'000);
}

TEST_CASE("a race survives an algorithm that throws an int") {
    Catalog problems{catalog().front()};
    problems[0].algorithms.push_back(
        {.name = "rude", .solve = [](const Instance&, const Settings&, Run&) -> Solution { throw 7; }});
    const TemporaryFolder folder;
    Campaign campaign = parse_campaign(
        problems, "instances: [{taillard: 1-6}]\nalgorithms: [rude, neh]\nbudget: {iterations: 1}", "s.yaml");
    tune_campaign(campaign, folder.path(), 2, std::atomic<bool>{false});
    const Results results{StoreReader{folder.path()}};
    CHECK(results.plan.race->survivors == std::vector<std::size_t>{1});
    CHECK(results.failures.begin()->second.status == "error");
}

}  // namespace
}  // namespace shoplab::testing
