#include "search/orders/order_search.hpp"

#include <cmath>
#include <numeric>

#include "search/orders/insertion.hpp"
#include "search/orders/order_greedy.hpp"

namespace shoplab::sequencing {

OrderSearch::OrderSearch(const OrderSpace& space, int searches, Run& run)
    : space_{space}, run_{run}, effort_{run, space.sweep_work()}, tariff_{effort_} {
    const Shop& shop = space.shop();
    Sequence best_list;
    for (const Sequence& list : {by_due_date(shop), by_release(shop), by_smiths_rule(space)}) {
        const Lineup plan = space.in_order(list);
        if (plan.value < best_.value) best_list = list;
        offer(plan);
    }
    if (can_continue() && effort_.guess(space.insertion_work()) < effort_.left() / 4) {
        offer(insert_in_turn(space, best_list, run));
        effort_.add(space.insertion_work());
    }
    if (best_.cost() <= run.lower_bound()) return;

    // So little work is worth it under any budget.
    constexpr double trifle = 5e6;
    exhaustion_ = space.exhaust(best_, std::max(tariff_.work_for(effort_.left() / 2), trifle), run);
    effort_.add(std::min(exhaustion_.work, tariff_.work_for(effort_.left() / 2)));
    run.found(best_.cost());
    for (int index = 0; index < searches && can_continue(); ++index)
        chains_.push_back(space.chain(Random{run.seed(), index + 1U}, run));
}

void OrderSearch::offer(const Lineup& plan) {
    run_.audit(plan.cost(), [&] { return plan.encoding(); });
    if (plan.value >= best_.value) return;
    best_ = plan;
    run_.found(best_.cost());
}

void OrderSearch::cool(double effort, double warmth) {
    constexpr int epochs_apart = 8;
    if (!can_continue()) return;
    const double start = effort_.spent();
    const double work = tariff_.work_for(effort);
    const double epochs = std::clamp(work / 200'000, 16.0, 400.0);
    // Heat undoes what the start had, so it pays only as far as there are sweeps enough to find better.
    const double sweeps_per_job = work / (space_.sweep_work() * space_.jobs());
    const double hot = warmth * std::clamp(0.05 * std::pow(sweeps_per_job, 0.25), 0.01, 0.3);
    const double cold = std::min(0.01, hot / 2);
    for (auto& chain : chains_) chain->go_on_from(best_);
    double progress = 0;
    for (int epoch = 1; progress < 1 && can_continue(); ++epoch) {
        run_epoch(chains_, tariff_, effort / epochs, hot * std::pow(cold / hot, progress));
        if (epoch % epochs_apart == 0 && chains_.size() > 1) follow_leader();
        progress = (effort_.spent() - start) / effort;
    }
}

void OrderSearch::iterate_greedily(double effort) {
    constexpr int epochs = 32;
    if (!can_continue()) return;
    while (greedy_chains_.size() < chains_.size())
        greedy_chains_.push_back(
            greedy_chain(space_, {.destruction = 8}, Random{run_.seed(), 2'000U + greedy_chains_.size()}, run_));
    for (auto& chain : greedy_chains_) chain->go_on_from(best_);
    for (const double end = effort_.spent() + effort; effort_.spent() < end && can_continue();)
        run_epoch(greedy_chains_, greedy_tariff_, effort / epochs, 0);
}

void OrderSearch::run_epoch(const Chains& chains, Tariff& tariff, double effort, double heat) {
    const auto count = static_cast<int>(chains.size());
    const double work = std::max(tariff.work_for(effort) / count, 1.0);
    std::vector<double> done(count);
    tariff.book([&] {
        run_.parallel(count, [&](int index) { done[index] = chains[index]->advance(work, heat); });
        return std::accumulate(done.begin(), done.end(), 0.0);
    });
    for (const auto& chain : chains) offer(chain->best());
}

void OrderSearch::follow_leader() {
    Lineup leader;
    for (const auto& chain : chains_) {
        if (Lineup plan = chain->current(); plan.value < leader.value) leader = std::move(plan);
    }
    for (auto& chain : chains_) chain->go_on_from(leader);
}

void OrderSearch::anneal(double effort, double warmth) {
    const double cycles = greedy_tariff_.work_for(effort) / greedy_cycle_work(space_);
    const double greedy_effort = cycles >= 20.0 * space_.jobs() ? effort / 2 : 0;
    effort -= greedy_effort;
    // Beyond this, more tries do better than a slower one.
    const double longest_work = space_.sweep_work() * space_.jobs() * space_.jobs();
    const double tries = std::ceil(effort / tariff_.effort_for(longest_work));
    for (int tried = 0; tried < tries && can_continue(); ++tried) cool(effort / tries, tried == 0 ? warmth : 1);
    if (greedy_effort > 0) iterate_greedily(greedy_effort);
}

Solution OrderSearch::finish() {
    while (can_continue()) anneal(effort_.next_round(effort_.guess(4 * space_.sweep_work()), 16));
    return {best_.encoding(), best_.cost(), effort_.iterations(), exhaustion_.is_proof ? best_.cost() : Cost{}};
}

}  // namespace shoplab::sequencing
