#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "base/time.hpp"

namespace shoplab {

/// Tunes real parameters to a noisy cost. A generation tries pairs of opposite changes, and the centre moves towards
/// those that ranked best, and a little back to its start. Only ranks count, so the scale of the costs does not matter.
class EvolutionStrategy {
public:
    static constexpr int generation_size = 12;

    /// `steps` has the standard deviation of each parameter's changes.
    EvolutionStrategy(std::vector<double> centre, std::vector<double> steps, Random random);

    std::span<const double> centre() const { return centre_; }
    /// The centre with a random change.
    std::vector<double> sample();

    /// Draws a generation.
    const std::vector<std::vector<double>>& ask();
    /// Takes the cost of each of its members.
    void tell(std::span<const Time> costs);

private:
    std::vector<double> start_;
    std::vector<double> centre_;
    std::vector<double> steps_;
    Random random_;
    std::vector<std::vector<double>> generation_;
    int generations_ = 0;
};

}  // namespace shoplab
