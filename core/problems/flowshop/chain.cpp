#include "problems/flowshop/chain.hpp"

#include <cmath>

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

double block_work(double per_job, double open_jobs) { return 400 + (per_job * (open_jobs + 8)); }

}  // namespace

Chain::Chain(const FlowShop& shop, const StagePlan& plan, Random random)
    : evaluator_{shop, plan},
      random_{random},
      jobs_{shop.job_count()},
      servers_{plan.servers},
      work_per_job_{work_per_job(plan)} {}

double Chain::sweep_work(const FlowShop& shop, const StagePlan& plan) {
    return shop.job_count() * block_work(work_per_job(plan), shop.job_count() / 2.0);
}

void Chain::go_on_from(const Sequence& sequence, double ends_weight) {
    ends_weight_ = ends_weight;
    evaluator_.assign(sequence);
    energy_ = energy_of(evaluator_.evaluate({}).front());
}

double Chain::advance(double work, double temperature, Run& run) {
    double done = 0;
    for (double next_look = 0; done < work && best_.cost() > run.lower_bound();) {
        if (done >= next_look) {
            if (run.out_of_time()) break;
            next_look = done + 200'000;
        }
        const int first = next_position();
        evaluator_.settle(first);
        try_block(first, temperature);
        done += block_work(work_per_job_, jobs_ - first);
    }
    return done;
}

double Chain::energy_of(const Ending& ending) const {
    return ((1 - ends_weight_) * static_cast<double>(ending.makespan)) +
           (ends_weight_ * static_cast<double>(ending.server_ends) / servers_);
}

/// The first and the last jobs decide how long machines wait at the start and the end, and get more blocks.
int Chain::next_position() {
    const auto nearness = [](double distance) { return 1 / (1 + (distance * distance / 30)); };
    const double density = 1 + (3 * nearness(position_)) + (7 * nearness(jobs_ - position_));
    position_ += 2 * random_.unit() * std::max(4.0, jobs_ / 100.0) / density;
    if (position_ >= jobs_ - 1) position_ = 0;
    return static_cast<int>(position_);
}

/// One end is among the first few open positions, and the other near it or anywhere behind it.
Move Chain::draw_move(int first) {
    const int low = std::min(first + random_.below(5), jobs_ - 2);
    const int room = jobs_ - 1 - low;
    const int high = low + 1 + random_.below(random_.unit() < 0.55 ? room : std::min(room, 8));
    const double kind = random_.unit();
    return kind < 0.3 ? Move{high, low} : Move{low, high, kind >= 0.6};
}

/// Puts the best move of a block to the Metropolis rule. Moves that change nothing would crowd out the others.
void Chain::try_block(int first, double temperature) {
    StageEvaluator::Moves moves;
    for (Move& move : moves) move = draw_move(first);
    const StageEvaluator::Endings endings = evaluator_.evaluate(moves);
    std::pair<double, int> chosen{INFINITY, 0};
    for (int lane = 0; lane < StageEvaluator::block; ++lane) {
        if (const double energy = energy_of(endings[lane]); energy != energy_)
            chosen = std::min(chosen, {energy, lane});
        if (endings[lane].makespan >= best_.makespan) continue;
        best_ = {evaluator_.sequence(), endings[lane].makespan};
        moves[lane].apply(best_.sequence.begin());
    }
    const double energy = energy_of(endings[chosen.second]);
    if (energy > energy_ && random_.unit() >= std::exp((energy_ - energy) / temperature)) return;
    evaluator_.apply(moves[chosen.second]);
    energy_ = energy;
}

}  // namespace shoplab::flowshop
