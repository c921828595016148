#include "search/orders/order_greedy.hpp"

#include <cmath>

#include "search/iterated_greedy.hpp"
#include "search/orders/insertion.hpp"

namespace shoplab::sequencing {
namespace {

using Spot = Inserter::Spot;

bool costliest_line_decides(const OrderSpace& space) { return space.lines() > 1 && !space.costs().is_sum(); }

class OrderMoves {
public:
    using State = Lineup;

    /// With `within_line`, a cycle only reorders the costliest line: the second stage of Ruiz, Pan and Naderi.
    OrderMoves(const OrderSpace& space, const OrderGreedyRules& rules, bool within_line, Run& run)
        : space_{space},
          rules_{rules},
          by_lines_{costliest_line_decides(space)},
          within_line_{within_line},
          run_{run},
          inserter_{space, run} {}

    Lineup first_plan(Random& random) {
        const bool by_due = space_.shop().objective.needs_due_dates();
        inserter_.build(by_due ? by_due_date(space_.shop()) : longest_first(space_),
                        [&](Spot spot) { move_neighbour(spot, random); });
        run_.found(inserter_.plan().cost());
        improve(random);
        return inserter_.plan();
    }

    bool cycle(Lineup& plan, Random& random) {
        inserter_.assign(plan);
        line_ = inserter_.costliest_line();
        destroy(random);
        if (rules_.search_partial) improve(random);
        for (const int job : removed_) {
            if (is_late()) return false;
            move_neighbour(insert(job), random);
        }
        improve(random);
        plan = inserter_.plan();
        return true;
    }

private:
    bool is_late() { return (space_.jobs() > 50 || ++steps_ % 16 == 0) && run_.out_of_time(); }

    Spot insert(int job) { return within_line_ ? inserter_.insert_in_line(job, line_) : inserter_.insert(job); }

    /// Lists the jobs of the costliest line, of the others, or of both.
    void list_jobs(bool costliest, bool others, Random& random) {
        jobs_.clear();
        for (int index = 0; index < space_.lines(); ++index) {
            if (index == line_ ? costliest : others)
                jobs_.insert(jobs_.end(), inserter_.line(index).begin(), inserter_.line(index).end());
        }
        random.shuffle(jobs_);
    }

    void remove_listed(int count) {
        for (const int job : std::span{jobs_}.first(std::min<std::size_t>(count, jobs_.size())))
            removed_.push_back(inserter_.remove(inserter_.find(job)));
    }

    void destroy(Random& random) {
        constexpr int second_stage_destruction = 6;
        removed_.clear();
        list_jobs(true, !by_lines_, random);
        remove_listed(within_line_ ? second_stage_destruction
                      : by_lines_  ? std::max(rules_.destruction / 2, 1)
                                   : rules_.destruction);
        if (!by_lines_ || within_line_) return;
        list_jobs(false, true, random);
        remove_listed(rules_.destruction - static_cast<int>(removed_.size()));
    }

    /// On lines, the job before or after a new one looks for a better place in its line.
    void move_neighbour(Spot spot, Random& random) {
        const auto size = static_cast<int>(inserter_.line(spot.line).size());
        if (!by_lines_ || size < 2) return;
        spot.position += spot.position == 0 || (spot.position + 1 < size && random.below(2) == 0) ? 1 : -1;
        inserter_.insert_in_line(inserter_.remove(spot), spot.line);
    }

    /// Takes the job to its best place, if that lowers the cost.
    bool improves(int job) {
        const auto cost = [&] { return within_line_ ? inserter_.line_cost(line_) : inserter_.plan().value; };
        const Time before = cost();
        const Spot from = inserter_.find(job);
        const Spot to = insert(inserter_.remove(from));
        if (cost() < before) return true;
        if (to.line != from.line || to.position != from.position) inserter_.put(inserter_.remove(to), from);
        return false;
    }

    /// On lines only the jobs of the costliest move, and each gain starts the list anew.
    void improve(Random& random) {
        for (bool gained = true; gained && inserter_.plan().value > 0;) {
            gained = false;
            if (!within_line_) line_ = inserter_.costliest_line();
            list_jobs(true, !by_lines_, random);
            for (const int job : jobs_) {
                if (is_late()) return;
                gained = improves(job) || gained;
                if (gained && by_lines_) break;
            }
        }
    }

    const OrderSpace& space_;
    OrderGreedyRules rules_;
    bool by_lines_;
    bool within_line_;
    Run& run_;
    Inserter inserter_;
    int line_ = 0;
    unsigned steps_ = 0;
    Sequence jobs_;
    Sequence removed_;
};

double absolute_temperature(const OrderSpace& space, double temperature) {
    const JobCosts& costs = space.costs();
    if (costs.is_count()) return temperature / 2;
    const double delayed = costs.is_sum() ? costs.mean_weight() * space.jobs() / space.lines() : 1;
    return temperature * delayed * space.mean_time() / 10;
}

class GreedyChain final : public Chain {
public:
    GreedyChain(const OrderSpace& space, const OrderGreedyRules& rules, Random random, Run& run)
        : moves_{space, rules, false, run},
          temperature_{absolute_temperature(space, rules.temperature)},
          cycle_work_{greedy_cycle_work(space)},
          random_{random},
          run_{run} {}

    void go_on_from(const Lineup& plan) override { current_ = best_ = plan; }
    Lineup current() override { return current_; }

    double advance(double work, double /*heat*/) override {
        double done = 0;
        for (; done < work && best_.cost() > run_.lower_bound() && !run_.out_of_time(); done += cycle_work_) {
            candidate_ = current_;
            if (!moves_.cycle(candidate_, random_) ||
                !accept_at_temperature(candidate_.value - current_.value, temperature_, random_))
                continue;
            std::swap(current_, candidate_);
            if (current_.value < best_.value) best_ = current_;
        }
        return done;
    }

private:
    OrderMoves moves_;
    double temperature_;
    double cycle_work_;
    Random random_;
    Run& run_;
    Lineup current_;
    Lineup candidate_;
};

}  // namespace

std::unique_ptr<Chain> greedy_chain(const OrderSpace& space, const OrderGreedyRules& rules, Random random, Run& run) {
    return std::make_unique<GreedyChain>(space, rules, random, run);
}

Solution order_greedy(const OrderSpace& space, const OrderGreedyRules& rules, int searches, Run& run) {
    constexpr double second_share = 0.05;
    const double second_seconds = run.budget().is_timed() ? second_share * run.seconds_left() : 0;
    Random random{run.seed()};
    bool within_line = false;
    const Lineup start = OrderMoves{space, rules, within_line, run}.first_plan(random);
    IteratedGreedy<OrderMoves> first{
        run, searches, absolute_temperature(space, rules.temperature), start, space, rules, within_line, run};
    if (!costliest_line_decides(space)) {
        first.advance();
        return first.solution();
    }

    const std::int64_t cycles = run.budget().iterations.value_or(INT64_MAX);
    const std::int64_t first_cycles = cycles - static_cast<std::int64_t>(second_share * static_cast<double>(cycles));
    while (first.can_continue() && first.cycles() < first_cycles && run.seconds_left() > second_seconds)
        first.advance(std::min<std::int64_t>(16 * searches, first_cycles - first.cycles()));
    within_line = true;
    IteratedGreedy<OrderMoves> second{run, searches, 0, first.best(), space, rules, within_line, run};
    second.advance(cycles - first.cycles());
    return {second.best().encoding(), second.best().cost(), first.cycles() + second.cycles()};
}

}  // namespace shoplab::sequencing
