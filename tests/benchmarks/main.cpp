// Benchmarks are named GROUP/VARIANT and set their items processed. The first variant of a group is its baseline, and
// the summary gives each other's speed as a ratio to it. With --benchmark_repetitions, the fastest repetition counts.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <map>

#include "base/host.hpp"

namespace {

class RatioReporter : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override {
        fmt::print("{}, {}, {}\n", shoplab::processor_name(), shoplab::vector_target_name(), shoplab::compiler_name());
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            const auto rate = run.counters.find("items_per_second");
            if (run.run_type != Run::RT_Iteration || run.error_occurred || rate == run.counters.end()) continue;
            Best& best = best_[{run.family_index, run.per_family_instance_index}];
            best.name = run.run_name.function_name + (run.run_name.args.empty() ? "" : " " + run.run_name.args);
            best.rate = std::max(best.rate, rate->second.value);
        }
    }

    void Finalize() override {
        std::map<std::string, double> baselines;
        fmt::print("{:<64}{:>16}{:>8}\n", "benchmark", "items a second", "ratio");
        for (const auto& [index, best] : best_) {
            const double baseline =
                baselines.emplace(best.name.substr(0, best.name.rfind('/')), best.rate).first->second;
            fmt::print("{:<64}{:>16.0f}{:>8.2f}\n", best.name, best.rate, best.rate / baseline);
        }
    }

private:
    struct Best {
        std::string name;
        double rate = 0;
    };
    std::map<std::pair<std::int64_t, std::int64_t>, Best> best_;
};

}  // namespace

int main(int count, char** arguments) {
    benchmark::Initialize(&count, arguments);
    if (benchmark::ReportUnrecognizedArguments(count, arguments)) return 2;
    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
}
