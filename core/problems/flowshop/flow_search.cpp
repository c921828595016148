#include "problems/flowshop/flow_search.hpp"

#include <cmath>

#include "problems/flowshop/flow_beam.hpp"
#include "search/evolution_strategy.hpp"

namespace shoplab::flowshop {
namespace {

class FlowPasses {
public:
    FlowPasses(const FlowShop& shop, const sequencing::OrderSpace& space, sequencing::OrderSearch& search,
               BeamMemory& memory, Run& run)
        : space_{space},
          search_{search},
          effort_{search.effort()},
          memory_{memory},
          beam_{shop, space.costs(), run},
          tariff_{effort_},
          strategy_{FlowGuide::usual(), FlowGuide::steps(), Random{run.seed(), 1U << 20U}},
          work_per_width_{shop.job_count() * (300 + (0.1 * static_cast<double>(shop.times().size())))} {}

    Time best() const { return best_; }

    /// Generations of the evolution strategy, as wide as leaves room for about `generations`.
    void tune(double effort, double generations) {
        const double end = effort_.spent() + effort;
        const double each = effort / generations / EvolutionStrategy::generation_size;
        while (search_.can_continue() && effort_.spent() < end && width_for(each) >= 1) {
            const double width = width_for(each);
            std::vector<Time> costs;
            for (const FlowGuide::Values& guide : strategy_.ask()) costs.push_back(pass(guide, width));
            strategy_.tell(costs);
        }
    }

    /// One pass with the tuned rank, or several if the memory allows none so wide.
    void widen(double effort) {
        const double end = effort_.spent() + effort;
        FlowGuide::Values guide{strategy_.centre().begin(), strategy_.centre().end()};
        for (double left = effort; search_.can_continue() && left > effort / 2; left = end - effort_.spent()) {
            pass(guide, std::max(width_for(left), 1.0));
            guide = strategy_.sample();
        }
    }

private:
    double width_for(double effort) const { return tariff_.work_for(effort) / work_per_width_; }

    Time pass(const FlowGuide::Values& guide, double width) {
        if (!search_.can_continue()) return never;
        std::optional<Sequence> sequence;
        tariff_.book([&] {
            const BeamMemory::Lease lease = memory_.lease(width, beam_.bytes_per_width());
            sequence = beam_.pass(guide, lease.width());
            work_per_width_ = beam_.work() / lease.width();
            return beam_.work();
        });
        if (!sequence) return never;
        const sequencing::Lineup plan = space_.in_order(*sequence);
        search_.offer(plan);
        best_ = std::min(best_, plan.value);
        return plan.value;
    }

    const sequencing::OrderSpace& space_;
    sequencing::OrderSearch& search_;
    Effort& effort_;
    BeamMemory& memory_;
    FlowBeam beam_;
    Tariff tariff_;
    EvolutionStrategy strategy_;
    double work_per_width_;
    Time best_ = never;
};

}  // namespace

FlowGuide::Values FlowGuide::usual() { return {0.5, 0, -1, -1, 5, 0, 5, 0, -1, 0, 0}; }

FlowGuide::Values FlowGuide::steps() { return {0.2, 0.25, 0.4, 0.5, 2, 0.25, 1.5, 0.3, 0.25, 0.2, 0.5}; }

void search_flow_time(const FlowShop& shop, const sequencing::OrderSpace& space, sequencing::OrderSearch& search,
                      BeamMemory& memory, Run& run) {
    FlowPasses passes{shop, space, search, memory, run};
    // Rounds give a run that is stopped early a good sequence too. The last has nearly all the effort.
    while (search.can_continue()) {
        const double round = search.effort().next_round(search.effort().guess(20 * space.sweep_work()), 20);
        const double end = search.effort().spent() + round;
        passes.widen(0.01 * round);
        passes.tune(0.2 * round, 20);
        passes.widen(0.03 * round);
        const Time before = search.best().value;
        search.cool(0.03 * round, 0.3);
        const auto above = [&](Time cost) { return percent_above(Cost{cost}, search.best().cost()); };
        // With few jobs, a wider pass seldom finds anything new.
        if (shop.job_count() > 30 && (above(passes.best()) < 1.5 || before == passes.best())) passes.widen(0.5 * round);
        search.anneal(end - search.effort().spent(), 0.3);
    }
}

}  // namespace shoplab::flowshop
