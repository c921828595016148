#pragma once

#include "problems/flowshop/moves.hpp"
#include "search/effort.hpp"
#include "search/iterated_greedy.hpp"

namespace shoplab::flowshop {

/// Iterated greedy as one of several methods that share a budget.
template <class Moves>
class GreedyTurns {
public:
    GreedyTurns(const FlowShop& shop, const GreedyRules& rules, const Scored& start, int searches, double cycle_work,
                Effort& effort, Run& run)
        : search_{run, searches, rules.absolute_temperature(shop), start, shop, rules, run},
          tariff_{effort},
          searches_{searches},
          cycle_work_{cycle_work} {}

    const Scored& best() const { return search_.best(); }
    void offer(const Scored& state) { search_.offer(state); }

    /// Does as many cycles as should take `effort`, and at least one in each search.
    void take_turn(double effort) {
        tariff_.book([&] {
            const std::int64_t before = search_.cycles();
            const double each = std::min(tariff_.work_for(effort) / (searches_ * cycle_work_), 1e12);
            search_.advance(searches_ * (1 + static_cast<std::int64_t>(each)));
            return static_cast<double>(std::max<std::int64_t>(1, search_.cycles() - before)) * cycle_work_;
        });
    }

private:
    IteratedGreedy<Moves> search_;
    Tariff tariff_;
    int searches_;
    double cycle_work_;
};

}  // namespace shoplab::flowshop
