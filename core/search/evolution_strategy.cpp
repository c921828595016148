#include "search/evolution_strategy.hpp"

#include <algorithm>

namespace shoplab {

EvolutionStrategy::EvolutionStrategy(std::vector<double> centre, std::vector<double> steps, Random random)
    : start_{centre}, centre_{std::move(centre)}, steps_{std::move(steps)}, random_{random} {}

std::vector<double> EvolutionStrategy::sample() {
    std::vector<double> point = centre_;
    for (std::size_t index = 0; index < point.size(); ++index) {
        double bell = -3;  // Of variance 1.
        for (int draw = 0; draw < 3; ++draw) bell += 2 * random_.unit();
        point[index] += steps_[index] * bell;
    }
    return point;
}

const std::vector<std::vector<double>>& EvolutionStrategy::ask() {
    generation_.clear();
    while (generation_.size() < generation_size) {
        std::vector<double> opposite = generation_.emplace_back(sample());
        for (std::size_t index = 0; index < opposite.size(); ++index)
            opposite[index] = (2 * centre_[index]) - opposite[index];
        generation_.push_back(std::move(opposite));
    }
    return generation_;
}

void EvolutionStrategy::tell(std::span<const Time> costs) {
    // Long strides find the region, and shorter ones then average out the noise.
    const double rate = 0.5 + (1.2 / (1 + (generations_++ / 25.0)));
    const std::vector<double> before = centre_;
    for (std::size_t member = 0; member < costs.size(); ++member) {
        const auto beaten = std::ranges::count_if(costs, [&](Time cost) { return cost > costs[member]; });
        const auto beaten_by = std::ranges::count_if(costs, [&](Time cost) { return cost < costs[member]; });
        const double pull = rate * static_cast<double>(beaten - beaten_by) / (generation_size * (generation_size - 1));
        for (std::size_t index = 0; index < centre_.size(); ++index)
            centre_[index] += pull * (generation_[member][index] - before[index]);
    }
    // A parameter that hardly matters would drift on the noise until it does harm.
    for (std::size_t index = 0; index < centre_.size(); ++index)
        centre_[index] += 0.025 * rate * (start_[index] - centre_[index]);
}

}  // namespace shoplab
