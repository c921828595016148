#include "problems/hybrid_flowshop/completions.hpp"

#include "problems/hybrid_flowshop/moves.hpp"
#include "search/orders/simulated_space.hpp"

namespace shoplab::hybrid_flowshop {

Completions::Completions(const Plant& plant) : evaluator_{plant}, completions_(plant.job_count()) {
    for (int job = 0; job < plant.job_count(); ++job) {
        for (const Step& step : plant.steps(job)) own_times_.push_back(step.processing);
    }
}

std::span<const Time> Completions::of(std::span<const int> order, std::span<const Time> times, Time factor) {
    evaluator_.set_times(times, factor);
    has_own_times_ = false;
    return evaluate(order);
}

std::span<const Time> Completions::of(std::span<const int> order) {
    if (!std::exchange(has_own_times_, true)) evaluator_.set_times(own_times_, 1);
    return evaluate(order);
}

std::span<const Time> Completions::evaluate(std::span<const int> order) {
    evaluator_.makespan(order);
    evaluator_.write_completions(completions_);
    return completions_;
}

double mean_step(const Plant& plant) {
    double total = 0;
    double steps = 0;
    for (int job = 0; job < plant.job_count(); ++job) {
        for (int step = 0; step < plant.step_count(job); ++step) {
            const Step& times = plant.steps(job)[step];
            total += static_cast<double>(times.processing + times.setup) / plant.batch_size(plant.route(job)[step]);
        }
        steps += plant.step_count(job);
    }
    return total / steps;
}

sequencing::SpacePointer space_of(const Instance& instance) {
    const auto& plant = dynamic_cast<const Plant&>(instance);
    sequencing::Simulated simulated{.mean_time = mean_step(plant), .simulation_work = 200};
    for (int job = 0; job < plant.job_count(); ++job) {
        Time& work = simulated.work.emplace_back();
        for (const Step& step : plant.steps(job)) work += step.processing;
        simulated.simulation_work += 6 * plant.step_count(job);
    }
    simulated.make_simulate = [&plant] {
        return [completions = std::make_shared<Completions>(plant)](std::span<const int> order) {
            return completions->of(order);
        };
    };
    simulated.move = [moves = Moves{plant}](std::vector<int>& order, Random& random) { moves.apply(order, random); };
    return simulated_space(plant.shop(), std::move(simulated));
}

}  // namespace shoplab::hybrid_flowshop
