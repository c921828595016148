#include "problems/flowshop/annealing.hpp"

#include <cmath>
#include <memory>
#include <numeric>

#include "base/random.hpp"
#include "problems/flowshop/simulation.hpp"
#include "problems/flowshop/stage_evaluator.hpp"
#include "search/effort.hpp"

namespace shoplab::flowshop {
namespace {

/// The work of a block of moves, for each job that is not settled.
double work_per_job(const StagePlan& plan) {
    double work = 0;
    for (const Stage& stage : plan.stages) {
        work += stage.is_loop() ? stage.steps * (50.0 + (3 * stage.steps * stage.servers))
                                : (stage.in_entry_order ? 2 : 6) + (0.5 * stage.servers);
    }
    return work;
}

/// The size of a typical change in the makespan: the spread of a step's times, less as more servers share them.
double time_unit(const FlowShop& shop, const StagePlan& plan) {
    double variances = 0;
    for (int step = 0; step < shop.steps(); ++step) {
        double mean = 0;
        for (int job = 0; job < shop.job_count(); ++job) mean += static_cast<double>(shop.time(job, step));
        mean /= shop.job_count();
        for (int job = 0; job < shop.job_count(); ++job) {
            const double excess = static_cast<double>(shop.time(job, step)) - mean;
            variances += excess * excess / plan.steps[step].servers;
        }
    }
    return std::sqrt(variances / static_cast<double>(shop.times().size()));
}

/// Palmer's order: jobs whose times grow along the route come first. Single moves are slow to find such a trend.
Sequence by_slope(const FlowShop& shop, const StagePlan& plan) {
    std::vector<double> slopes(shop.job_count());
    for (int job = 0; job < shop.job_count(); ++job) {
        for (int step = 0; step < shop.steps(); ++step) {
            slopes[job] +=
                static_cast<double>(shop.time(job, step)) * ((2 * step) + 1 - shop.steps()) / plan.steps[step].servers;
        }
    }
    Sequence jobs = all_jobs(shop);
    std::ranges::stable_sort(jobs, std::greater{}, [&](int job) { return slopes[job]; });
    return jobs;
}

/// One search. It sweeps the sequence from the front, so that the jobs before its moves stay settled.
class Chain {
public:
    Chain(const FlowShop& shop, const StagePlan& plan, Random random)
        : evaluator_{shop, plan}, random_{random}, jobs_{shop.job_count()}, work_per_job_{work_per_job(plan)} {
        for (const Stage& stage : plan.stages) servers_ += stage.servers;
    }

    const Scored& best() const { return best_; }
    const Sequence& sequence() const { return evaluator_.sequence(); }
    double cost() const { return cost_; }

    void go_on_from(const Sequence& sequence) {
        evaluator_.assign(sequence);
        cost_ = cost_of(evaluator_.evaluate({}).front());
    }

    /// Does at least `work`, unless it meets the bound or time runs out. Returns what it did.
    double advance(double work, double temperature, Run& run) {
        double done = 0;
        for (double next_look = 0; done < work && best_.cost() > run.lower_bound();) {
            if (done >= next_look && run.out_of_time()) break;
            if (done >= next_look) next_look = done + 200'000;
            const int first = next_position();
            evaluator_.settle(first);
            try_block(first, temperature);
            done += 400 + (work_per_job_ * (jobs_ - first + 8));
        }
        return done;
    }

private:
    /// Most moves leave the makespan as it is or make it jump. When the other servers finish tells which lead further.
    double cost_of(const Ending& ending) const {
        const double weight = PAR("se",0.42);
        return ((1 - weight) * static_cast<double>(ending.makespan)) +
               (weight * static_cast<double>(ending.server_ends) / servers_);
    }

    /// The first and the last jobs decide how long machines wait at the start and the end, and get more blocks.
    int next_position() {
        const double to_end = jobs_ - position_;
        const double density = 1 + (PAR("d0",3) / (1 + (position_ * position_ / 30))) + (PAR("d1",7) / (1 + (to_end * to_end / 30)));
        position_ += 2 * random_.unit() * std::max(4.0, jobs_ / 100.0) / density;
        if (position_ >= jobs_ - 1) position_ = 0;
        return static_cast<int>(position_);
    }

    Move draw_move(int first) {
        const int low = std::min(first + random_.below(PAR("off",5)), jobs_ - 2);
        const int room = jobs_ - 1 - low;
        const int high = low + 1 + random_.below(random_.unit() < PAR("far",0.3) ? room : std::min<int>(room, PAR("near",8)));
        const double kind = random_.unit();
        return kind < 0.3 ? Move{high, low} : Move{low, high, kind >= 0.6};
    }

    /// Puts the best move of a block to the Metropolis rule. Moves that change nothing would crowd out the others.
    void try_block(int first, double temperature) {
        StageEvaluator::Moves moves;
        for (Move& move : moves) move = draw_move(first);
        const StageEvaluator::Endings endings = evaluator_.evaluate(moves);
        std::pair<double, int> chosen{INFINITY, 0};
        for (int lane = 0; lane < StageEvaluator::block; ++lane) {
            if (const double cost = cost_of(endings[lane]); cost != cost_) chosen = std::min(chosen, {cost, lane});
            if (endings[lane].makespan >= best_.makespan) continue;
            best_ = {evaluator_.sequence(), endings[lane].makespan};
            moves[lane].apply(best_.sequence.begin());
        }
        const double cost = cost_of(endings[chosen.second]);
        if (cost > cost_ && random_.unit() >= std::exp((cost_ - cost) / temperature)) return;
        evaluator_.apply(moves[chosen.second]);
        cost_ = cost;
    }

    StageEvaluator evaluator_;
    Random random_;
    int jobs_;
    double work_per_job_;
    int servers_ = 0;
    double position_ = 0;
    double cost_ = 0;
    Scored best_;
};

class Annealing {
public:
    Annealing(const FlowShop& shop, const StagePlan& plan, int searches, Run& run)
        : run_{run},
          jobs_(shop.job_count()),
          sweep_work_{jobs_ * (400 + (work_per_job(plan) * ((jobs_ / 2) + 8)))},
          unit_{std::max(time_unit(shop, plan), 1.0)},
          effort_{run, sweep_work_},
          best_{by_slope(shop, plan)} {
        best_.makespan = Simulation{shop}.makespan(best_.sequence);
        run.found(best_.cost());
        for (int index = 0; index < searches; ++index)
            chains_.push_back(std::make_unique<Chain>(shop, plan, Random{run.seed(), index + 1U}));
    }

    Solution solve() {
        while (jobs_ > 1 && effort_.should_continue(best_.cost()))
            cool(effort_.next_round(effort_.guess(10 * sweep_work_), PAR("sg",10)));
        return {best_.sequence, best_.cost(), effort_.iterations()};
    }

private:
    void cool(double round) {
        const int epochs = 400;
        const int epochs_apart = PAR("apart",8);
        const double start = effort_.spent();
        // Heat undoes what the start had, so it pays only as far as there are sweeps enough to find better.
        const double sweeps_per_job = tariff_.work_for(round) / (sweep_work_ * jobs_);
        const double cold = PAR("cold",0.03) * unit_;
        const double hot = std::clamp(PAR("hot",0.07) * std::pow(sweeps_per_job, PAR("hp",0.2)), 0.04, 0.6) * unit_;
        for (auto& chain : chains_) chain->go_on_from(best_.sequence);
        for (int epoch = 1; effort_.should_continue(best_.cost()); ++epoch) {
            const double progress = (effort_.spent() - start) / round;
            if (progress >= 1) return;
            run_epoch(round / epochs, hot * std::pow(cold / hot, progress));
            if (epoch % epochs_apart == 0) follow_leader();
        }
    }

    void run_epoch(double effort, double temperature) {
        const auto count = static_cast<int>(chains_.size());
        const double work = std::max(tariff_.work_for(effort) / count, 1.0);
        std::vector<double> done(count);
        tariff_.book([&] {
            run_.parallel(count, [&](int index) { done[index] = chains_[index]->advance(work, temperature, run_); });
            return std::accumulate(done.begin(), done.end(), 0.0);
        });
        for (const auto& chain : chains_) {
            if (chain->best().makespan < best_.makespan) best_ = chain->best();
        }
        run_.audit(best_.cost(), [&] { return best_.sequence; });
        run_.found(best_.cost());
    }

    void follow_leader() {
        const Chain& leader = **std::ranges::min_element(chains_, {}, &Chain::cost);
        for (auto& chain : chains_) {
            if (chain.get() != &leader) chain->go_on_from(leader.sequence());
        }
    }

    Run& run_;
    double jobs_;
    double sweep_work_;
    double unit_;
    Effort effort_;
    Tariff tariff_{effort_};
    Scored best_;
    std::vector<std::unique_ptr<Chain>> chains_;
};

}  // namespace

Solution anneal(const FlowShop& shop, const StagePlan& plan, int searches, Run& run) {
    return Annealing{shop, plan, searches, run}.solve();
}

}  // namespace shoplab::flowshop
