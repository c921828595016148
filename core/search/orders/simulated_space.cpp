#include "search/orders/simulated_space.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "search/acceptance.hpp"

namespace shoplab::sequencing {
namespace {

/// For loops whose steps may be too short for a look at the clock after each.
int steps_per_look(const Simulated& simulated) { return 1 + static_cast<int>(20'000 / simulated.simulation_work); }

class SimulatedCosts final : public OrderCosts {
public:
    SimulatedCosts(const OrderSpace& space, const Simulated& simulated, Run& run)
        : space_{space}, run_{run}, simulate_{simulated.make_simulate()}, look_{steps_per_look(simulated)} {}

    Time cost(std::span<const int> line) override { return space_.costs().total(line, simulate_(line)); }

    Insertion best_insertion(std::span<const int> line, int job) override {
        const bool takes_first = !space_.shop().objective.needs_due_dates();
        trial_.assign(line.begin(), line.end());
        trial_.push_back(job);
        Insertion best;
        for (auto position = static_cast<int>(line.size());; --position) {
            const Time value = cost(trial_);
            if (value < best.value || (value == best.value && takes_first)) best = {position, value};
            if (position == 0 || (position % look_ == 0 && run_.out_of_time())) return best;
            std::swap(trial_[position - 1], trial_[position]);
        }
    }

private:
    const OrderSpace& space_;
    Run& run_;
    Simulated::Simulate simulate_;
    int look_;
    Sequence trial_;
};

class SimulatedChain final : public Chain {
public:
    SimulatedChain(const OrderSpace& space, const Simulated& simulated, Random random, Run& run)
        : space_{space},
          simulated_{simulated},
          guide_{space.costs().as_guide(space.mean_time())},
          random_{random},
          run_{run},
          simulate_{simulated.make_simulate()} {}

    void go_on_from(const Lineup& plan) override {
        trial_ = plan.lines.front();
        accept(simulate_(trial_));
    }

    double advance(double work, double heat) override {
        const int look = steps_per_look(simulated_);
        double done = 0;
        for (int move = 1; done < work && best_.cost() > run_.lower_bound(); ++move) {
            if (move % look == 0 && run_.out_of_time()) break;
            done += simulated_.simulation_work;
            trial_ = order_;
            simulated_.move&& random_.below(2) == 0 ? simulated_.move(trial_, random_) : move_one_job();
            if (trial_ == order_) continue;
            const std::span<const Time> completions = simulate_(trial_);
            const double temperature = heat * space_.mean_time() * slope_;
            if (accept_at_temperature(guide_.total(trial_, completions) - energy_, temperature, random_))
                accept(completions);
        }
        return done;
    }

    Lineup current() override { return {{order_}, energy_}; }

private:
    /// A swap or a move, with each order of magnitude of its length about as likely.
    void move_one_job() {
        const int size = static_cast<int>(trial_.size());
        const int reach = 4 << random_.below(std::bit_width(static_cast<unsigned>(size)));
        const int from = random_.below(size);
        int to = random_.between(std::max(from - reach, 0), std::min(from + reach, size - 1) - 1);
        to += to >= from ? 1 : 0;
        random_.below(2) == 0 ? std::swap(trial_[from], trial_[to]) : move_in_sequence(trial_, from, to);
    }

    void accept(std::span<const Time> completions) {
        std::swap(order_, trial_);
        energy_ = guide_.total(order_, completions);
        double slope = 0;
        for (const int job : order_) slope += static_cast<double>(guide_.slope(job, completions[job]));
        slope_ = guide_.is_count() ? 6 : guide_.is_sum() ? std::max(slope / 2, 4 * guide_.mean_weight()) : 2;
        const Time cost = space_.costs().total(order_, completions);
        if (cost < best_.value) best_ = {{order_}, cost};
    }

    const OrderSpace& space_;
    const Simulated& simulated_;
    JobCosts guide_;
    Random random_;
    Run& run_;
    Simulated::Simulate simulate_;
    Sequence order_;
    Sequence trial_;
    Time energy_ = 0;
    double slope_ = 0;
};

class SimulatedSpace final : public OrderSpace {
public:
    SimulatedSpace(const Shop& shop, Simulated simulated)
        : OrderSpace{shop, 1, simulated.work, simulated.mean_time}, simulated_{std::move(simulated)} {}

    std::unique_ptr<OrderCosts> evaluator(Run& run) const override {
        return std::make_unique<SimulatedCosts>(*this, simulated_, run);
    }

    std::unique_ptr<Chain> chain(Random random, Run& run) const override {
        return std::make_unique<SimulatedChain>(*this, simulated_, random, run);
    }

    Lineup in_order(const Sequence& order) const override {
        const Simulated::Simulate simulate = simulated_.make_simulate();
        return {{order}, costs().total(order, simulate(order))};
    }

    // It is no proof: the checkers also accept schedules that no entry order gives.
    Exhaustion exhaust(Lineup& best, double work, Run& run) const override {
        double needed = simulated_.simulation_work;
        for (int count = 2; count <= jobs() && needed <= work; ++count) needed *= count;
        if (needed > work || jobs() > 9) return {};
        Sequence order(jobs());
        std::iota(order.begin(), order.end(), 0);
        SimulatedCosts costs{*this, simulated_, run};
        for (int tried = 1; tried % 64 != 0 || !run.out_of_time(); ++tried) {
            if (const Time cost = costs.cost(order); cost < best.value) best = {{order}, cost};
            if (!std::ranges::next_permutation(order).found) return {true, false, needed};
        }
        return {};
    }

    double sweep_work() const override { return 8.0 * jobs() * simulated_.simulation_work; }
    double insertion_work() const override { return simulated_.simulation_work * jobs() * jobs() / 3; }

private:
    Simulated simulated_;
};

}  // namespace

SpacePointer simulated_space(const Shop& shop, Simulated simulated) {
    return std::make_unique<SimulatedSpace>(shop, std::move(simulated));
}

}  // namespace shoplab::sequencing
