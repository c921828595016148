// Whole campaigns on the wall clock, store included. Items are runs.
#include <benchmark/benchmark.h>

#include "engine/runner.hpp"
#include "io/file.hpp"
#include "problems/catalog.hpp"

namespace shoplab {
namespace {

void add_campaign(const std::string& name, const std::string& spec, int threads) {
    const auto body = [=](benchmark::State& state) {
        const Campaign campaign = parse_campaign(catalog(), spec, "benchmark.yaml");
        std::size_t runs = 0;
        for ([[maybe_unused]] auto turn : state) {
            const TemporaryFolder folder;
            StoreWriter writer{folder.path(), campaign};
            runs += run_campaign(campaign, writer, threads, std::atomic<bool>{false});
        }
        state.SetItemsProcessed(static_cast<std::int64_t>(runs));
    };
    benchmark::RegisterBenchmark(name.c_str(), body)->UseRealTime()->Iterations(1);
}

bool add_campaigns() {
    const std::string br_neh = "instances: [{taillard: 81}]\nalgorithms: [br-neh]\n";
    for (const int threads : {1, 2}) {
        add_campaign("engine many runs/threads=" + std::to_string(threads),
                     br_neh + "replications: 200\nbudget: {iterations: 1025}", threads);
    }
    for (const int threads : {1, 2})
        add_campaign("engine one run/threads=" + std::to_string(threads), br_neh + "budget: {iterations: 200000}",
                     threads);
    const std::string trivial =
        "instances: [{generate: {jobs: 5, machines: 3}, count: 100}]\nalgorithms: [br-neh]\nbudget: {iterations: 1}\n";
    add_campaign("engine trivial runs/200,000", trivial + "replications: 2000", 2);
    add_campaign("engine trivial runs/2,000,000", trivial + "replications: 20000", 2);
    return true;
}

const bool campaigns_added = add_campaigns();

}  // namespace
}  // namespace shoplab
