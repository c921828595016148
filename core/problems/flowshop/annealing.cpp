#include "problems/flowshop/annealing.hpp"

#include <numeric>

#include "problems/flowshop/simulation.hpp"

namespace shoplab::flowshop {
namespace {

/// The size of a typical change in the makespan: the spread of a step's times, less as more servers share them.
double time_unit(const FlowShop& shop, const StagePlan& plan) {
    double variances = 0;
    for (int step = 0; step < shop.steps(); ++step) {
        double mean = 0;
        for (int job = 0; job < shop.job_count(); ++job) mean += static_cast<double>(shop.time(job, step));
        mean /= shop.job_count();
        for (int job = 0; job < shop.job_count(); ++job) {
            const double excess = static_cast<double>(shop.time(job, step)) - mean;
            variances += excess * excess / plan.steps[step].servers;
        }
    }
    return std::sqrt(variances / static_cast<double>(shop.times().size()));
}

/// The servers' ends tell the more, the more servers a machine has.
double ends_weight_for(const FlowShop& shop, const StagePlan& plan) {
    return 0.04 + (0.48 * (1 - (static_cast<double>(shop.machine_count()) / plan.servers)));
}

/// Palmer's order: jobs whose times grow along the route come first. Single moves are slow to find such a trend.
Sequence by_slope(const FlowShop& shop, const StagePlan& plan) {
    std::vector<double> slopes(shop.job_count());
    for (int job = 0; job < shop.job_count(); ++job) {
        for (int step = 0; step < shop.steps(); ++step) {
            slopes[job] +=
                static_cast<double>(shop.time(job, step)) * ((2 * step) + 1 - shop.steps()) / plan.steps[step].servers;
        }
    }
    Sequence jobs = all_jobs(shop);
    std::ranges::stable_sort(jobs, std::greater{}, [&](int job) { return slopes[job]; });
    return jobs;
}

}  // namespace

Annealing::Annealing(const FlowShop& shop, const StagePlan& plan, int searches, Effort& effort, Run& run)
    : effort_{effort},
      run_{run},
      tariff_{effort},
      random_{run.seed(), 1U << 20U},
      sweep_work_{Chain::sweep_work(shop, plan)},
      unit_{std::max(time_unit(shop, plan), 1.0)},
      ends_weight_{ends_weight_for(shop, plan)},
      best_{by_slope(shop, plan)} {
    best_.makespan = Simulation{shop}.makespan(best_.sequence);
    run.found(best_.cost());
    for (int index = 0; index < searches; ++index)
        chains_.push_back(std::make_unique<Chain>(shop, plan, Random{random_.bits()}));
}

void Annealing::spend(double effort) {
    if (failures_ < 2) {
        const Time before = best_.makespan;
        cool(best_.sequence, ends_weight_, effort);
        failures_ = best_.makespan < before ? 0 : failures_ + 1;
        try_length_ = effort / 16;
        return;
    }
    try_length_ *= 2;
    for (const double end = effort_.spent() + effort; can_continue() && effort_.spent() < end;) {
        // The servers' ends can also lead away from the least makespan, so some tries weigh them less.
        const double ends_weight = ends_weight_ / (1 << (2 * random_.below(4)));
        cool(shaken(), ends_weight, std::min(try_length_, end - effort_.spent()));
    }
}

/// No single move improves on the first and last jobs of a good sequence, though others may do better there. So a new
/// try starts with other ends, or in another order altogether.
Sequence Annealing::shaken() {
    Sequence sequence = best_.sequence;
    if (random_.unit() < 0.3) random_.shuffle(sequence);
    const int last = static_cast<int>(sequence.size()) - 1;
    const int ends = random_.between(1, 3);
    for (int depth = 0; depth < std::min(last, 4); ++depth) {
        if (ends != 1) std::swap(sequence[depth], sequence[random_.between(0, last)]);
        if (ends != 2) std::swap(sequence[last - depth], sequence[random_.between(0, last)]);
    }
    return sequence;
}

void Annealing::cool(const Sequence& sequence, double ends_weight, double effort) {
    constexpr int epochs_apart = 8;
    const double start = effort_.spent();
    const double work = tariff_.work_for(effort);
    const double epochs = std::clamp(work / 200'000, 16.0, 400.0);
    // Heat undoes what the start had, so it pays only as far as there are sweeps enough to find better.
    const double sweeps_per_job = work / (sweep_work_ * static_cast<double>(sequence.size()));
    const double hot = std::clamp(0.05 * std::pow(sweeps_per_job, 0.2), 0.04, 0.6) * unit_;
    const double cold = 0.02 * unit_;
    for (auto& chain : chains_) chain->go_on_from(sequence, ends_weight);
    double progress = 0;
    for (int epoch = 1; progress < 1 && can_continue(); ++epoch) {
        run_epoch(effort / epochs, hot * std::pow(cold / hot, progress));
        if (epoch % epochs_apart == 0) follow_leader(ends_weight);
        progress = (effort_.spent() - start) / effort;
    }
}

void Annealing::run_epoch(double effort, double temperature) {
    const auto count = static_cast<int>(chains_.size());
    const double work = std::max(tariff_.work_for(effort) / count, 1.0);
    std::vector<double> done(count);
    tariff_.book([&] {
        run_.parallel(count, [&](int index) { done[index] = chains_[index]->advance(work, temperature, run_); });
        return std::accumulate(done.begin(), done.end(), 0.0);
    });
    for (const auto& chain : chains_) {
        if (chain->best().makespan < best_.makespan) best_ = chain->best();
    }
    run_.audit(best_.cost(), [&] { return best_.sequence; });
    run_.found(best_.cost());
}

void Annealing::follow_leader(double ends_weight) {
    const Chain& leader = **std::ranges::min_element(chains_, {}, &Chain::energy);
    for (auto& chain : chains_) {
        if (chain.get() != &leader) chain->go_on_from(leader.sequence(), ends_weight);
    }
}

}  // namespace shoplab::flowshop
