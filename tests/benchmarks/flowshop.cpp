#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <hwy/targets.h>

#include <numeric>

#include "base/random.hpp"
#include "formats/taillard.hpp"
#include "io/document.hpp"
#include "problems/flowshop/loop_insertion.hpp"
#include "problems/flowshop/neh.hpp"
#include "problems/flowshop/neighbourhood.hpp"
#include "problems/flowshop/reader.hpp"
#include "problems/flowshop/stage_evaluator.hpp"
#include "problems/flowshop/taillard_insertion.hpp"
#include "search/biased_sampler.hpp"
#include "search/checked_run.hpp"

namespace shoplab::flowshop {
namespace {

using Body = void (*)(benchmark::State&, const FlowShop&);

/// Registers a benchmark on Taillard's instance `number`, held to a vector target if one is given.
void add(const std::string& name, Body body, int number, const std::string& options = "{}", std::int64_t target = 0) {
    benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
        if (target != 0 && (hwy::SupportedTargets() & target) == 0) return state.SkipWithError("not on this processor");
        const Settings settings{option_parameters(), parse_yaml(options, {})};
        const InstancePointer instance = read_matrix(taillard_instances()[number - 1].matrix(), settings, {});
        hwy::SetSupportedTargetsForTest(target);
        body(state, dynamic_cast<const FlowShop&>(*instance));
        hwy::SetSupportedTargetsForTest(0);
    });
}

Scored neh_of(const FlowShop& shop) {
    Run run{{}, Cost{}};
    return neh(shop, run);
}

Sequence drawn_list(const FlowShop& shop, Random& random) {
    Sequence list = by_decreasing_work(shop);
    BiasedSampler sampler{{Bias::Distribution::geometric, {0.3, 0.3}}, list.size()};
    sampler.begin_start(random);
    sampler.permute(list, random);
    return list;
}

/// The baseline for loops: every position of a job on the heap of events.
class HeapInsertion {
public:
    explicit HeapInsertion(const FlowShop& shop) : simulation_{shop} {}

    Placement best_position(const Sequence& sequence, int job) {
        trial_.assign(1, job);
        trial_.insert(trial_.end(), sequence.begin(), sequence.end());
        Placement best{0, simulation_.makespan(trial_)};
        for (int position = 1; position < std::ssize(trial_); ++position) {
            std::swap(trial_[position - 1], trial_[position]);
            if (const Time makespan = simulation_.makespan(trial_); makespan < best.makespan)
                best = {position, makespan};
        }
        return best;
    }

private:
    Simulation simulation_;
    Sequence trial_;
};

/// Items are starts.
template <class Insertion>
void scalar_starts(benchmark::State& state, const FlowShop& shop) {
    Insertion insertion{shop};
    Random random{1};
    Sequence sequence;
    for ([[maybe_unused]] auto turn : state) {
        sequence.clear();
        for (const int job : drawn_list(shop, random))
            sequence.insert(sequence.begin() + insertion.best_position(sequence, job).position, job);
        benchmark::DoNotOptimize(sequence);
    }
    state.SetItemsProcessed(state.iterations());
}

void br_neh_starts(benchmark::State& state, const FlowShop& shop) {
    const Algorithm algorithm = br_neh_algorithm();
    std::int64_t starts = 0;
    for ([[maybe_unused]] auto turn : state)
        starts += run_algorithm(shop, algorithm, Settings{algorithm.parameters}, {{2049}}).solution.iterations;
    state.SetItemsProcessed(starts);
}

/// Items are whole sequences.
template <class Evaluator>
void single_evaluations(benchmark::State& state, const FlowShop& shop) {
    Evaluator evaluator{shop};
    Random random{1};
    Sequence sequence = by_decreasing_work(shop);
    for ([[maybe_unused]] auto turn : state) {
        std::swap(sequence.front(), sequence[random.below(sequence.size())]);
        benchmark::DoNotOptimize(evaluator.makespan(sequence));
    }
    state.SetItemsProcessed(state.iterations());
}

/// Items are positions: every job at every position of NEH's sequence.
void scalar_neighbourhood(benchmark::State& state, const FlowShop& shop) {
    TaillardInsertion insertion{shop};
    const Sequence sequence = neh_of(shop).sequence;
    for ([[maybe_unused]] auto turn : state) {
        Sequence others{sequence.begin() + 1, sequence.end()};
        for (std::size_t from = 0; from < sequence.size(); ++from) {
            benchmark::DoNotOptimize(insertion.best_position(others, sequence[from]));
            if (from < others.size()) others[from] = sequence[from];
        }
    }
    state.SetItemsProcessed(state.iterations() * shop.job_count() * shop.job_count());
}

/// Full blocks of jobs taken in turn, as the local search does it.
void lane_neighbourhood(benchmark::State& state, const FlowShop& shop) {
    Neighbourhood neighbourhood{shop, TieBreak::idle};
    const Scored current = neh_of(shop);
    std::array<int, lane_block> from{};
    std::array<Placement, lane_block> moves{};
    int next = 0;
    for ([[maybe_unused]] auto turn : state) {
        for (int& position : from) position = next = next + 1 < shop.job_count() ? next + 1 : 0;
        neighbourhood.best_moves(current, from, moves);
        benchmark::DoNotOptimize(moves);
    }
    state.SetItemsProcessed(state.iterations() * lane_block * shop.job_count());
}

/// Taillard's times, with several servers at every stage.
FlowShop with_servers(const FlowShop& plain, int servers) {
    Shop shop = plain.shop();
    for (Machine& machine : shop.machines) machine.units = servers;
    return {shop, plain.route(), plain.times()};
}

/// The baseline for servers. Each stage sorts its almost sorted queue by insertion, and takes the first free server.
Time stage_by_stage(const FlowShop& shop, const Sequence& sequence, std::vector<std::pair<Time, int>>& queue,
                    std::vector<Time>& free) {
    queue.clear();
    for (int position = 0; position < std::ssize(sequence); ++position) queue.emplace_back(0, position);
    for (int step = 0; step < shop.steps(); ++step) {
        free.assign(shop.servers(step), 0);
        for (std::size_t next = 0; next < queue.size(); ++next) {
            auto [time, position] = queue[next];
            Time& server = *std::ranges::min_element(free);
            time = server = std::max(time, server) + shop.time(sequence[position], step);
            std::size_t at = next;
            for (; at > 0 && std::pair{time, position} < queue[at - 1]; --at) queue[at] = queue[at - 1];
            queue[at] = {time, position};
        }
    }
    return queue.back().first;
}

Move move_from(int first, int jobs, Random& random) {
    return {random.between(first, jobs - 1), random.between(first, jobs - 1), random.below(2) == 0};
}

/// Items are moves.
template <int servers>
void plain_stages(benchmark::State& state, const FlowShop& plain) {
    const FlowShop shop = with_servers(plain, servers);
    const Sequence jobs = all_jobs(shop);
    Sequence sequence;
    std::vector<std::pair<Time, int>> queue;
    std::vector<Time> free;
    Random random{1};
    for ([[maybe_unused]] auto turn : state) {
        sequence = jobs;
        move_from(0, shop.job_count(), random).apply(sequence.begin());
        benchmark::DoNotOptimize(stage_by_stage(shop, sequence, queue, free));
    }
    state.SetItemsProcessed(state.iterations());
}

/// With `sweep`, the jobs before each position are settled in turn, as in annealing. Else none ever is.
template <int servers, bool sweep>
void lane_stages(benchmark::State& state, const FlowShop& plain) {
    const FlowShop shop = with_servers(plain, servers);
    StageEvaluator evaluator{shop, plan_stages(shop).value()};
    evaluator.assign(all_jobs(shop));
    StageEvaluator::Moves moves;
    Random random{1};
    int first = 0;
    for ([[maybe_unused]] auto turn : state) {
        if (sweep) evaluator.settle(first = (first + 1) % (shop.job_count() - 1));
        for (Move& move : moves) move = move_from(first, shop.job_count(), random);
        benchmark::DoNotOptimize(evaluator.evaluate(moves));
    }
    state.SetItemsProcessed(state.iterations() * StageEvaluator::block);
}

template <int servers>
void add_stages(const std::string& size, int number) {
    const std::string group = fmt::format("flowshop moves {}, {} servers/", size, servers);
    add(group + "plain stages", plain_stages<servers>, number);
    add(group + "AVX2, whole", lane_stages<servers, false>, number, "{}", HWY_AVX2);
    add(group + "AVX2, settled", lane_stages<servers, true>, number, "{}", HWY_AVX2);
    add(group + "AVX-512, whole", lane_stages<servers, false>, number, "{}", HWY_AVX3);
    add(group + "AVX-512, settled", lane_stages<servers, true>, number, "{}", HWY_AVX3);
}

bool add_all() {
    add_stages<3>("50x5", 31);
    add_stages<5>("200x10", 91);
    add("flowshop br-neh starts 100x20/scalar Taillard", scalar_starts<TaillardInsertion>, 81);
    add("flowshop br-neh starts 100x20/AVX2", br_neh_starts, 81, "{}", HWY_AVX2);
    add("flowshop br-neh starts 100x20/AVX-512", br_neh_starts, 81, "{}", HWY_AVX3);
    for (const auto& [size, number] : {std::pair{"50x20", 51}, {"100x20", 81}, {"500x20", 111}}) {
        add(fmt::format("flowshop positions {}/scalar Taillard", size), scalar_neighbourhood, number);
        add(fmt::format("flowshop positions {}/AVX2", size), lane_neighbourhood, number, "{}", HWY_AVX2);
        add(fmt::format("flowshop positions {}/AVX-512", size), lane_neighbourhood, number, "{}", HWY_AVX3);
    }
    const std::string both = "{servers: 2, loop: true}";
    for (const auto& [size, number] : {std::pair{"20x5", 4}, {"20x10", 11}, {"100x20", 81}}) {
        add(fmt::format("flowshop loop starts {}/event heap", size), scalar_starts<HeapInsertion>, number, both);
        add(fmt::format("flowshop loop starts {}/loop evaluator", size), scalar_starts<LoopInsertion>, number, both);
        add(fmt::format("flowshop loop sequences {}/event heap", size), single_evaluations<Simulation>, number, both);
        add(fmt::format("flowshop loop sequences {}/loop evaluator", size), single_evaluations<LoopInsertion>, number,
            both);
    }
    return true;
}

const bool added = add_all();

}  // namespace
}  // namespace shoplab::flowshop
