#include "uncertainty/sampled_auto.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <numeric>
#include "search/effort.hpp"
#include "search/iterated_greedy.hpp"
#include "uncertainty/walk.hpp"

namespace shoplab::uncertainty {
namespace {

using Solve = decltype(Algorithm::solve);

/// Runs `solve` on a share of the run's budget.
Solution solve_with_share(const Solve& solve, double share, const Instance& instance, const Settings& settings,
                          Run& run) {
    RunSetup setup = run.setup();
    Budget& budget = setup.budget;
    if (budget.iterations)
        budget.iterations = std::max<std::int64_t>(std::llround(share * static_cast<double>(*budget.iterations)), 1);
    if (budget.cpu_seconds) *budget.cpu_seconds *= share;
    if (budget.seconds) *budget.seconds *= share;
    Run part{setup, run.lower_bound(), &instance};
    Solution solution = solve(instance, settings, part);
    run.charge(part.cpu_seconds());
    return solution;
}

/// Coolings from the best plan so far. After each, a contest on fresh samples decides which plan is the best.
class SampledSearch {
public:
    SampledSearch(const Noise& noise, const Solution& start, int searches, Run& run)
        : noise_{noise},
          run_{run},
          effort_{run, iteration_work(noise)},
          tariff_{effort_},
          judge_{noise},
          best_{start.encoding} {
        const bool inserts = noise.operations().is_plain && sequencing::is_plain_makespan(noise.instance().shop());
        const double scale = inserts ? SamplePool::scale_for(noise, start.cost.ticks()) : 0;
        if (scale > 0) draw_pool(scale);
        for (int search = 0; search < searches; ++search) {
            const Random random{random_.bits()};
            walks_.push_back(pool_ ? insertion_walk(noise, *pool_, scale, random) : racing_walk(noise, random));
        }
    }

    Solution finish() {
        // A small shop settles long before the budget ends, and then gains more from several coolings.
        const auto jobs = static_cast<double>(best_.size());
        const double ample = 10 * jobs * iteration_work(noise_) * (pool_ ? 1 : 10);
        const int coolings = static_cast<int>(std::clamp(tariff_.work_for(effort_.left()) / ample, 1.0, 8.0));
        for (int left = coolings; left > 0 && goes_on(); --left) {
            const double effort = effort_.left() / left;
            std::vector<Encoding> plans(walks_.size(), best_);
            cool(plans, 0.95 * effort);
            choose_among(std::move(plans), 0.04 * effort);
        }
        const Instance& instance = noise_.instance();
        return {best_, instance.shop().cost_of(instance.decode(best_)), effort_.iterations()};
    }

private:
    /// About that of moving each job once, on one block of samples.
    static double iteration_work(const Noise& noise) {
        const Operations& operations = noise.operations();
        return noise.instance().job_count() * (100 + (static_cast<double>(operations.times.size()) *
                                                      (operations.is_plain ? 3 : 4 * operations.replay_work)));
    }

    bool goes_on() { return effort_.left() > 0 && !run_.out_of_time(); }

    void draw_pool(double scale) {
        const double affordable = 0.05 * tariff_.work_for(effort_.left()) / SamplePool::block_work(noise_);
        const double fitting = 1e6 / static_cast<double>(noise_.operations().times.size());
        const auto blocks = std::bit_floor(
            static_cast<unsigned>(std::clamp<double>(std::min(affordable, fitting), 1, SamplePool::most_blocks)));
        pool_.emplace(noise_, scale, static_cast<int>(blocks), Random{random_.bits()});
        effort_.add(blocks * SamplePool::block_work(noise_));
    }

    void cool(std::vector<Encoding>& plans, double effort) {
        constexpr int steps = 100;
        const double start = effort_.spent();
        const auto count = static_cast<int>(plans.size());
        for (double progress = 0; progress < 1 && goes_on(); progress = (effort_.spent() - start) / effort) {
            const double total = tariff_.work_for(effort) / count;
            std::vector<double> done(count);
            tariff_.book([&] {
                run_.parallel(count, [&](int search) {
                    done[search] = walks_[search]->advance(plans[search], total / steps, progress, total, run_);
                });
                return std::accumulate(done.begin(), done.end(), 1.0);
            });
        }
    }

    /// The newcomers come first, and so win a tie, as when there is no time for any sample.
    void choose_among(std::vector<Encoding> plans, double effort) {
        constexpr int most_blocks = 4'096;
        plans.push_back(best_);
        std::vector<std::vector<double>> costs(plans.size());
        judge_.renew(random_.bits());
        const double end = effort_.spent() + effort;
        for (int block = 0; block < most_blocks && (block < 4 || effort_.spent() < end) && !run_.out_of_time();
             ++block) {
            for (std::size_t index = 0; index < plans.size(); ++index)
                std::ranges::copy(judge_.costs(plans[index], block), std::back_inserter(costs[index]));
            effort_.add(judge_.draw_work() + (static_cast<double>(plans.size()) * judge_.block_work()));
        }
        std::vector<std::pair<double, double>> statistics;
        for (std::vector<double>& own : costs) {
            const double sum = std::accumulate(own.begin(), own.end(), 0.0);
            statistics.emplace_back(own.empty() ? 0 : noise_.statistic_of(own), sum);
        }
        best_ = std::move(plans[std::ranges::min_element(statistics) - statistics.begin()]);
    }

    const Noise& noise_;
    Run& run_;
    Effort effort_;
    Tariff tariff_;
    Random random_{run_.seed(), 0x5A3B1E};
    SampleCosts judge_;
    std::optional<SamplePool> pool_;
    std::vector<std::unique_ptr<Walk>> walks_;
    Encoding best_;
};

}  // namespace

Algorithm on_samples(Algorithm at_means) {
    at_means.help += " Under noise, that gives the start for a search on samples.";
    at_means.parameters.push_back(
        Parameter::flag("on_samples", true,
                        "Under noise: whether it searches on samples. If not, it plans for the mean times alone.")
            .added_later());
    at_means.solve = [solve = at_means.solve](const Instance& instance, const Settings& settings, Run& run) {
        const Noise* noise = noise_of(instance);
        if (noise == nullptr || !settings.flag("on_samples")) return solve(instance, settings, run);
        // The less the times vary, the more it pays to be good at their means.
        const double share = std::clamp(0.05 / noise->mean_cv(), 0.05, 0.7);
        Solution start = solve_with_share(solve, share, instance, settings, run);
        start.lower_bound = {};
        if (instance.job_count() < 2 || run.out_of_time()) return start;
        Solution found = SampledSearch{*noise, start, count_searches(settings, run), run}.finish();
        found.measures = std::move(start.measures);
        return found;
    };
    return at_means;
}

}  // namespace shoplab::uncertainty
