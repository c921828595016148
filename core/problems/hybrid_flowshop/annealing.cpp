#include "problems/hybrid_flowshop/annealing.hpp"

#include "problems/hybrid_flowshop/completions.hpp"
#include "problems/hybrid_flowshop/evaluator.hpp"
#include "problems/hybrid_flowshop/moves.hpp"
#include "problems/hybrid_flowshop/starts.hpp"
#include "search/iterated_greedy.hpp"
#include "search/orders/insertion.hpp"
#include "search/orders/order_search.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

struct Order {
    std::vector<int> jobs;
    Time makespan = never;

    Cost cost() const { return Cost{makespan}; }
    const Encoding& encoding() const { return jobs; }
};

/// One cycle of the search: a kick, and then a short annealing that cools to zero.
class Annealing {
public:
    using State = Order;

    /// Temperatures are multiples of `step`, the plant's mean_step().
    Annealing(const Plant& plant, Run& run, double step)
        : plant_{plant},
          run_{run},
          evaluator_{plant},
          moves_{plant},
          step_{step},
          length_{std::min(2000, 20 * plant.job_count())} {}

    /// Leaves the best order after the kick in `best`, even if time runs out.
    bool cycle(Order& best, Random& random) {
        for (int kicks = random.below(4); kicks > 0; --kicks) moves_.apply(best.jobs, random);
        best.makespan = evaluator_.makespan(best.jobs);
        current_ = best.jobs;

        // No one temperature suits all plants and all stages of a search.
        const double hottest = 0.2 * step_ / (1 << random.below(5));
        // Splitting a run is often free where machines have slack, and far more moves split than join. Unopposed, that
        // grinds the order into runs too short for any move to matter.
        const auto run_penalty = static_cast<Time>(1.5 * hottest);
        Time cost = best.makespan + (run_penalty * count_runs(current_));

        for (int move = 0; move < length_ && best.cost() > run_.lower_bound() && !run_.out_of_time(); ++move) {
            candidate_ = current_;
            moves_.apply(candidate_, random);
            if (candidate_ == current_) continue;
            const Time makespan = evaluator_.makespan(candidate_);
            if (makespan <= best.makespan) {
                best.jobs = candidate_;
                best.makespan = makespan;
                run_.found(Cost{makespan});
            }
            const Time new_cost = makespan + (run_penalty * count_runs(candidate_));
            const double left = 1 - (static_cast<double>(move) / length_);
            if (!accept_at_temperature(new_cost - cost, hottest * left * left, random)) continue;
            std::swap(current_, candidate_);
            cost = new_cost;
        }
        return true;
    }

private:
    int count_runs(const std::vector<int>& jobs) const {
        int runs = 0;
        int family = -1;
        for (const int job : jobs) {
            runs += static_cast<int>(plant_.family_of(job) != family);
            family = plant_.family_of(job);
        }
        return runs;
    }

    const Plant& plant_;
    Run& run_;
    Evaluator evaluator_;
    Moves moves_;
    double step_;
    int length_;  ///< Moves in a cycle.
    std::vector<int> current_;
    std::vector<int> candidate_;
};

/// The best of each published rule as it stands and of a few biased draws from it.
Order best_start(const Plant& plant, Run& run) {
    constexpr int draws_per_rule = 8;
    Evaluator evaluator{plant};
    Order best;
    const auto offer = [&](const std::vector<int>& jobs) {
        const Time makespan = evaluator.makespan(jobs);
        if (makespan < best.makespan) best = {jobs, makespan};
        run.found(Cost{makespan});
    };
    if (!plant.shop().dates.releases.empty()) offer(sequencing::by_release(plant.shop()));
    Random random{run.seed()};
    std::vector<int> drawn;
    for (const Rule rule : {Rule::stneh, Rule::neh, Rule::fifo}) {
        StartOrders orders{plant, rule, {.beta = default_beta}};
        offer(orders.greedy());
        for (int draw = 0; draw < draws_per_rule && best.cost() > run.lower_bound(); ++draw) {
            if (orders.draw(drawn, random, run)) offer(drawn);
        }
    }
    return best;
}

Solution solve_for_objective(const Plant& plant, int searches, Run& run) {
    const sequencing::SpacePointer space = space_of(plant);
    sequencing::OrderSearch search{*space, searches, run};
    for (const Rule rule : {Rule::stneh, Rule::neh, Rule::fifo})
        search.offer(space->in_order(StartOrders{plant, rule}.greedy()));
    return search.finish();
}

Solution solve(const Plant& plant, const Settings& settings, Run& run) {
    if (!plant.shop().objective.is_makespan()) return solve_for_objective(plant, count_searches(settings, run), run);
    const double step = mean_step(plant);
    const Order start = best_start(plant, run);
    IteratedGreedy<Annealing> search{run, count_searches(settings, run), 0.03 * step, start, plant, run, step};
    search.advance();
    return search.solution();
}

}  // namespace

Algorithm auto_algorithm() {
    return {
        .name = "auto",
        .help = "Repeated annealing over runs of one family and single jobs, from the best start of the other rules.",
        .parameters = {searches_parameter()},
        .solve = solver(solve)};
}

}  // namespace shoplab::hybrid_flowshop
