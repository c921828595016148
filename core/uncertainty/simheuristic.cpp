// The simheuristic of Juan, Barrios, Vallada, Riera and Jorba (2014): an iterated local search at the mean times, a
// short simulation of each promising plan, and a long one of the few that did best in that.
#include "uncertainty/simheuristic.hpp"

#include <algorithm>
#include <limits>

#include "search/biased_sampler.hpp"
#include "uncertainty/sample_costs.hpp"

namespace shoplab::uncertainty {
namespace {

using sequencing::Inserter;
using sequencing::Lineup;

class Simheuristic {
public:
    Simheuristic(const Instance& instance, const sequencing::OrderSpace& space, const Settings& settings, Run& run)
        : noise_{noise_of(instance)},
          space_{space},
          settings_{settings},
          run_{run},
          inserter_{space, run},
          random_{run.seed()} {
        if (noise_ != nullptr) samples_.emplace(*noise_).renew(random_.bits());
    }

    Solution solve() {
        const double whole = run_.seconds_left();
        sequencing::Sequence list = longest_first(space_);
        BiasedSampler sampler{Bias::from(settings_), list.size()};
        sampler.begin_start(random_);
        sampler.permute(list, random_);
        inserter_.build(list);
        descend();
        Lineup base = inserter_.plan();
        consider(base);
        // The demon's rule: a worse plan is taken if it loses no more than the last improvement gained, and only once.
        Time credit = 0;
        std::int64_t iterations = 1;
        for (; goes_on(iterations, whole); ++iterations) {
            inserter_.assign(base);
            perturb();
            descend();
            const Time loss = inserter_.plan().value - base.value;
            if (loss > credit) continue;
            credit = std::max<Time>(-loss, 0);
            base = inserter_.plan();
            if (loss < 0) consider(base);
        }
        const Lineup& winner = best_of_elite();
        return {winner.encoding(), winner.cost(), iterations};
    }

private:
    struct Member {
        double score;
        Lineup plan;
    };

    /// The long simulation needs some of a time budget, and may have half.
    bool goes_on(std::int64_t iterations, double whole) {
        if (space_.jobs() < 2) return false;
        if (noise_ == nullptr) return run_.should_continue(iterations, elite_.front().plan.cost());
        const double needed =
            1.2 * seconds_per_sample_ * settings_.real("long_samples") * static_cast<double>(elite_.size());
        return run_.should_continue(iterations, Cost::none()) && run_.seconds_left() > std::min(needed, whole / 2);
    }

    /// Takes out each job in a random order and puts it back where it is best, until that gains nothing.
    void descend() {
        sequencing::Sequence jobs = longest_first(space_);
        for (Time before = never; inserter_.plan().value < before;) {
            before = inserter_.plan().value;
            random_.shuffle(jobs);
            for (const int job : jobs) {
                if (run_.out_of_time()) return;
                inserter_.remove(inserter_.find(job));
                inserter_.insert(job);
            }
        }
    }

    /// Swaps two jobs, and then moves each to its best place.
    void perturb() {
        const int first = random_.below(space_.jobs());
        const int second = (first + 1 + random_.below(space_.jobs() - 1)) % space_.jobs();
        const Inserter::Spot here = inserter_.find(first);
        const Inserter::Spot there = inserter_.find(second);
        Lineup plan = inserter_.plan();
        std::swap(plan.lines[here.line][here.position], plan.lines[there.line][there.position]);
        inserter_.assign(plan);
        for (const int job : {first, second}) {
            inserter_.remove(inserter_.find(job));
            inserter_.insert(job);
        }
    }

    /// Adds a block of samples to `costs`.
    void simulate(const Lineup& plan, int block, std::vector<double>& costs) {
        std::ranges::copy(samples_->costs(plan.encoding(), block), std::back_inserter(costs));
    }

    void consider(const Lineup& plan) {
        if (std::ranges::any_of(elite_, [&](const Member& member) { return member.plan.lines == plan.lines; })) return;
        run_.found(plan.cost());
        auto score = static_cast<double>(plan.value);
        if (noise_ != nullptr) {
            const double before = run_.cpu_seconds();
            std::vector<double> costs;
            for (int block = 0;
                 costs.empty() || (std::ssize(costs) < settings_.integer("short_samples") && !run_.out_of_time());
                 ++block)
                simulate(plan, block, costs);
            // The first time, the samples are drawn too, as they will be for the long simulation.
            if (elite_.empty()) seconds_per_sample_ = (run_.cpu_seconds() - before) / static_cast<double>(costs.size());
            score = noise_->statistic_of(costs);
        }
        elite_.insert(std::ranges::upper_bound(elite_, score, {}, &Member::score), {score, plan});
        elite_.resize(std::min<std::size_t>(elite_.size(), settings_.integer("elite")));
    }

    const Lineup& best_of_elite() {
        if (noise_ == nullptr || elite_.size() == 1 || run_.out_of_time()) return elite_.front().plan;
        samples_->renew(random_.bits());
        std::vector<std::vector<double>> costs(elite_.size());
        for (int block = 0;
             block == 0 || (std::ssize(costs.front()) < settings_.integer("long_samples") && !run_.out_of_time());
             ++block) {
            for (std::size_t index = 0; index < elite_.size(); ++index)
                simulate(elite_[index].plan, block, costs[index]);
        }
        for (std::size_t index = 0; index < elite_.size(); ++index)
            elite_[index].score = noise_->statistic_of(costs[index]);
        return std::ranges::min_element(elite_, {}, &Member::score)->plan;
    }

    const Noise* noise_;
    const sequencing::OrderSpace& space_;
    const Settings& settings_;
    Run& run_;
    Inserter inserter_;
    Random random_;
    std::optional<SampleCosts> samples_;
    std::vector<Member> elite_;  ///< Best first.
    double seconds_per_sample_ = 0;
};

}  // namespace

Algorithm simheuristic_algorithm(sequencing::SpaceOf space_of) {
    Algorithm algorithm{
        .name = "simheuristic",
        .help =
            "The simheuristic of Juan et al. (2014): a biased NEH and an iterated local search at the mean times. Each "
            "improvement is simulated briefly, and the best of them at length. An iteration is a local search.",
        .parameters = Bias::parameters("0.1..0.3"),
        .solve = [space_of](const Instance& instance, const Settings& settings, Run& run) {
            return Simheuristic{instance, *space_of(instance), settings, run}.solve();
        }};
    algorithm.parameters.insert(
        algorithm.parameters.end(),
        {Parameter::integer("short_samples", 300, 1, 1e6, "The samples for each promising plan."),
         Parameter::integer("elite", 10, 1, 1000, "The plans that are kept for the long simulation."),
         Parameter::integer("long_samples", 5000, 1, 1e7, "The samples for each of those.")});
    return algorithm;
}

}  // namespace shoplab::uncertainty
