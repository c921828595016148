#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "model/parameter.hpp"

namespace shoplab {

/// How strongly a biased-randomized heuristic prefers the front of its sorted list.
struct Bias {
    enum class Distribution { geometric, triangular };

    Distribution distribution = Distribution::geometric;
    Settings::Range beta{1, 1};  ///< Each start draws its own from this range.

    /// The declarations of `beta` and `distribution`, which from() reads.
    static Parameters parameters(std::string default_beta);
    static Bias from(const Settings& settings);

    /// True if every draw takes the front, so that all starts are the same.
    bool is_greedy() const { return distribution == Distribution::geometric && beta.low == 1; }
};

/// Draws positions in a list. It uses only arithmetic that IEEE 754 rounds exactly, so draws are the same everywhere.
class BiasedSampler {
public:
    /// For lists of up to `longest` items. Until begin_start() it always takes the front.
    BiasedSampler(const Bias& bias, std::size_t longest);

    /// Draws the beta of a start.
    void begin_start(Random& random);

    /// A position below `count`. Geometric: k has a weight of (1 - beta)^k. Triangular: the weight falls linearly.
    int draw(std::size_t count, Random& random) const;

    /// Reorders a sorted list by drawing its items one at a time from those that are left.
    void permute(std::span<int> items, Random& random) const;

private:
    Bias bias_;
    bool started_ = false;
    double beta_ = 1;
    std::vector<double> tails_;  ///< (1 - beta)^k
};

}  // namespace shoplab
