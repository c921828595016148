#include <bit>

#include "problems/group_machines/algorithms.hpp"
#include "problems/group_machines/annealing.hpp"
#include "problems/group_machines/exact_search.hpp"
#include "problems/group_machines/job_moves.hpp"
#include "problems/group_machines/matching.hpp"

namespace shoplab::group_machines {
namespace {

class Solver {
public:
    Solver(const MillInstance& instance, Run& run)
        : instance_{instance},
          jobs_{instance.jobs()},
          run_{run},
          random_{run.seed()},
          matcher_{jobs_, greedy_pairs(jobs_, stop_)},
          bound_{instance.bound_from_saving(matcher_.most_saving())},
          best_{longest_first(jobs_, matcher_.mates(), instance.useful_mills())} {}

    Solution solve() {
        match();
        bound_ = std::max(bound_, run_.lower_bound().ticks());
        std::int64_t cycles = 0;
        while (!proven() && run_.should_continue(cycles, Cost{best_.makespan()})) {
            search_nearby(++cycles);
            // The exact search starts afresh each time, so it gets few turns that grow.
            if (std::has_single_bit(static_cast<std::uint64_t>(cycles))) search_exactly(cycles);
        }
        Solution solution = solution_of(instance_, best_.sequences(jobs_), cycles);
        solution.lower_bound = Cost{bound_};
        return solution;
    }

private:
    bool proven() const { return best_.makespan() <= bound_; }

    void offer(Layout layout) {
        balance(jobs_, layout, bound_, random_, stop_);
        if (layout.makespan() <= best_.makespan()) best_ = std::move(layout);
        run_.found(Cost{best_.makespan()});
    }

    /// With hardly two pairs per mill, the pairs that save most are too long, and it is better to place job by job.
    Layout by_insertion() {
        const Roster roster = JobMoves{jobs_, run_, random_}.construct(instance_.useful_mills());
        Layout layout{instance_.job_count(), roster.mills()};
        for (int job = 0; job < instance_.job_count(); ++job) {
            const int mate = roster.partner(job);
            if (mate < job) layout.place(jobs_, job, mate, roster.find(job).mill);
        }
        return layout;
    }

    /// The instance's bound is left aside here, so that the run's time includes the proof.
    void match() {
        offer(best_);
        if (!proven() && instance_.job_count() <= 4 * instance_.useful_mills()) offer(by_insertion());
        for (bool going = true; going && !matcher_.finished() && !proven();) {
            const Time before = matcher_.saving();
            going = matcher_.improve(stop_);
            bound_ = instance_.bound_from_saving(matcher_.most_saving());
            if (matcher_.saving() > before) offer(longest_first(jobs_, matcher_.mates(), instance_.useful_mills()));
        }
    }

    /// No one length or temperature suits all instances, so the cycles vary both.
    void search_nearby(std::int64_t cycle) {
        const std::int64_t moves = std::min<std::int64_t>((100 * std::ssize(jobs_)) << (cycle % 7), 4'000'000);
        const double mean_length = static_cast<double>(instance_.total_length()) / instance_.job_count();
        const double temperature = 0.1 * mean_length / static_cast<double>(1 << random_.below(6));
        anneal(jobs_, best_, bound_, moves, temperature, random_, stop_);
        offer(best_);
    }

    void search_exactly(std::int64_t cycle) {
        if (proven() || instance_.job_count() > most_jobs_by_prices) return;
        const bool small = instance_.job_count() <= most_jobs_by_subsets;
        const int mills = instance_.useful_mills();
        if (!exact_)
            exact_ = small ? search_by_subsets(jobs_, mills) : search_by_prices(jobs_, mills, matcher_.prices());
        while (!proven()) {
            auto verdict =
                exact_->fit(best_.makespan() - instance_.grain(), cycle * (small ? 4'000'000 : 20'000), stop_);
            if (verdict.impossible) bound_ = best_.makespan();
            if (!verdict.layout) return;
            offer(std::move(*verdict.layout));
        }
    }

    const MillInstance& instance_;
    const Jobs& jobs_;
    Run& run_;
    Stop stop_ = [this] { return run_.out_of_time(); };
    Random random_;
    Matcher matcher_;
    Time bound_;
    Layout best_;
    std::unique_ptr<ExactSearch> exact_;
};

}  // namespace

Algorithm auto_algorithm() {
    return {.name = "auto",
            .help =
                "Pairs the jobs by a maximum-weight matching and balances the mills. Where a gap to the bound "
                "remains, annealing and an exact search take turns; an iteration is one annealing.",
            .solve = solver(+[](const MillInstance& instance, const Settings&, Run& run) {
                return Solver{instance, run}.solve();
            })};
}

}  // namespace shoplab::group_machines
