#include "problems/flowshop/stage_search.hpp"

#include "problems/flowshop/annealing.hpp"
#include "problems/flowshop/greedy_turns.hpp"
#include "problems/flowshop/neh.hpp"

namespace shoplab::flowshop {
namespace {

/// A cycle simulates every job in every position, from the first machine with servers or a loop on.
double loop_cycle_work(const FlowShop& shop, const StagePlan& plan) {
    const auto lead =
        std::ranges::find_if(plan.stages, [](const Stage& stage) { return stage.is_loop() || stage.servers > 1; }) -
        plan.stages.begin();
    const double jobs = shop.job_count();
    return 20 * jobs * jobs * ((jobs * static_cast<double>(shop.steps() - lead)) + shop.steps());
}

}  // namespace

Solution search_stages(const FlowShop& shop, const StagePlan& plan, int searches, Run& run) {
    constexpr int turns = 10;
    const double sweep_work = Chain::sweep_work(shop, plan);
    const double cycle_work = loop_cycle_work(shop, plan);
    Effort effort{run, sweep_work};
    Annealing annealing{shop, plan, searches, effort, run};
    std::optional<GreedyTurns<LoopMoves>> greedy;
    const auto best = [&]() -> const Scored& {
        return greedy && greedy->best().makespan < annealing.best().makespan ? greedy->best() : annealing.best();
    };
    for (double share = 0.35; shop.job_count() > 1 && effort.should_continue(best().cost());) {
        const double round = effort.next_round(effort.guess(8 * sweep_work), 5);
        const double start = effort.spent();
        if (!greedy && effort.guess(turns * searches * cycle_work) < share * round)
            greedy.emplace(shop, GreedyRules{}, neh(shop, run), searches, cycle_work, effort, run);
        while (greedy && effort.should_continue(best().cost()) && effort.spent() < start + (share * round))
            greedy->take_turn(share * round / turns);
        if (!effort.should_continue(best().cost())) break;
        annealing.spend(std::max(start + round - effort.spent(), round / turns));
        if (greedy && greedy->best().makespan != annealing.best().makespan)
            share = std::clamp(share * (greedy->best().makespan < annealing.best().makespan ? 2 : 0.5), 0.1, 0.7);
    }
    return {best().sequence, best().cost(), effort.iterations()};
}

}  // namespace shoplab::flowshop
