// Items are sheets, so equal rates at two sizes mean a flat time per sheet.
#include <benchmark/benchmark.h>

#include "base/text.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/generator.hpp"

namespace shoplab::fms {
namespace {

/// Four requests of each category. Drawn sizes are about 120 sheets on average.
void sweeps(benchmark::State& state, const std::string& algorithm, const std::string& jobs) {
    std::vector<std::shared_ptr<const Request>> requests;
    std::int64_t sheets = 0;
    for (const char* category : {"H", "RA", "RB", "BA", "BB"}) {
        Settings settings{generator_parameters()};
        settings.set("category", category);
        settings.set("jobs", jobs);
        for (int count = 0; count < 4; ++count)
            sheets += requests.emplace_back(generate_request(settings, requests.size()))->job_count();
    }
    const Heuristic& heuristic = *find_named(heuristics(), algorithm);
    const Settings defaults{heuristic.parameters};
    for ([[maybe_unused]] auto turn : state) {
        for (const auto& request : requests)
            benchmark::DoNotOptimize(construct(*request, heuristic.strategy(defaults), [] { return false; }));
    }
    state.SetItemsProcessed(state.iterations() * sheets);
}

BENCHMARK_CAPTURE(sweeps, a, "hcs", "drawn")->Name("fms requests/hcs");
BENCHMARK_CAPTURE(sweeps, b, "bhcs", "drawn")->Name("fms requests/bhcs");
BENCHMARK_CAPTURE(sweeps, c, "md-bhcs", "drawn")->Name("fms requests/md-bhcs");
BENCHMARK_CAPTURE(sweeps, d, "beam", "drawn")->Name("fms requests/beam");
BENCHMARK_CAPTURE(sweeps, e, "bhcs", "1000")->Name("fms bhcs/1000 sheets");
BENCHMARK_CAPTURE(sweeps, f, "bhcs", "10000")->Name("fms bhcs/10000 sheets");
BENCHMARK_CAPTURE(sweeps, g, "md-bhcs", "1000")->Name("fms md-bhcs/1000 sheets");
BENCHMARK_CAPTURE(sweeps, h, "md-bhcs", "10000")->Name("fms md-bhcs/10000 sheets");

}  // namespace
}  // namespace shoplab::fms
