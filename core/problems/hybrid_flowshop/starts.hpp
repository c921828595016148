#pragma once

#include <vector>

#include "problems/hybrid_flowshop/plant.hpp"
#include "search/biased_sampler.hpp"
#include "search/run.hpp"

namespace shoplab::hybrid_flowshop {

/// The sorted lists of Laroque et al. (2022).
enum class Rule {
    fifo,   ///< File order.
    neh,    ///< Falling total processing time. The paper's NEH has no insertion phase.
    stneh,  ///< Priority families first, then runs of one family, the families by falling set-up time: Algorithm 2.
};

/// The longest run of one family that BR-STNEH draws, unless the user says otherwise. The paper gives no value.
inline constexpr int default_max_run = 50;
/// The paper's range.
inline constexpr Settings::Range default_beta{0.3, 0.4};

/// Builds entry orders by one rule, as it stands or with a bias.
class StartOrders {
public:
    StartOrders(const Plant& plant, Rule rule, const Bias& bias = {}, int max_run = default_max_run);

    /// The order when every draw takes the front of its list.
    const std::vector<int>& greedy() const { return sorted_; }

    /// Draws an order. Returns false if the run's time ended first.
    bool draw(std::vector<int>& order, Random& random, Run& run);

private:
    /// The part of a list that is still to be drawn from.
    struct Pool {
        int front;
        int end;
    };

    int max_run_;
    BiasedSampler sampler_;
    std::vector<int> sorted_;
    int fixed_ = 0;            ///< So many jobs at the front keep their places.
    std::vector<Pool> pools_;  ///< The rest: one per family, or one in all.
    std::vector<int> left_;
    std::vector<Pool> open_;
};

}  // namespace shoplab::hybrid_flowshop
