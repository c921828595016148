#include "problems/flowshop/plain_search.hpp"

#include <array>

#include "problems/flowshop/beam_pass.hpp"
#include "problems/flowshop/greedy_turns.hpp"
#include "problems/flowshop/neh.hpp"
#include "problems/flowshop/profile_search.hpp"
#include "search/portfolio.hpp"

namespace shoplab::flowshop {
namespace {

// From configs/calibration/flowshop-auto.yaml.
constexpr GreedyRules plain_rules{
    .destruction = 1, .temperature = 0.7, .search_partial = true, .tie_break = TieBreak::idle, .steepest = true};

constexpr std::array idle_weights{0.01, 0.1, 1.0, 5.0};

/// Windows of some lengths, and the part of a round that one of them takes.
struct WindowKind {
    int least;
    int most;
    double part;
};

std::array<WindowKind, 4> window_kinds(int jobs) {
    return {{{8, 40, 1.0 / 4000}, {30, 120, 1.0 / 800}, {100, 400, 1.0 / 200}, {(jobs + 1) / 2, jobs, 1.0 / 100}}};
}

double cycle_work(const FlowShop& shop) {
    return 1'000 + (static_cast<double>(shop.times().size()) * (10 + (0.1 * shop.job_count())));
}

class PlainSearch {
public:
    PlainSearch(const FlowShop& shop, int searches, BeamMemory& memory, Run& run)
        : shop_{shop},
          searches_{searches},
          memory_{memory},
          run_{run},
          effort_{run, cycle_work(shop)},
          profiles_{shop, memory, effort_, run},
          best_{first_sequence()},
          greedy_{shop, plain_rules, best_, searches, cycle_work(shop), effort_, run},
          // The kinds of windows, and then iterated greedy.
          portfolio_{{1, shop.job_count() > 40 ? 1.0 : 0, shop.job_count() > 250 ? 1.0 : 0, 3, 1.5}} {}

    Solution solve() {
        while (can_continue()) play_round(effort_.next_round(effort_.guess(20 * cycle_work(shop_)), 4));
        return {best_.sequence, best_.cost(), effort_.iterations(), proven_ ? best_.cost() : Cost{}};
    }

private:
    bool can_continue() const { return !proven_ && effort_.should_continue(best_.cost()); }

    void offer(const Scored& found) {
        if (found.makespan < best_.makespan) best_ = found;
        run_.found(best_.cost());
    }

    /// A narrow pass is quicker than NEH and mostly better. NEH runs too, unless it would take much of the time.
    Scored first_sequence() {
        const int jobs = shop_.job_count();
        Scored best{all_jobs(shop_)};
        best.makespan = TaillardInsertion{shop_}.makespan(best.sequence);
        const bool counted = run_.budget().iterations.has_value();
        if (counted || effort_.guess(profile_work(shop_, jobs, 4)) < effort_.left() / 2)
            profiles_.reorder(best, 1, jobs, jobs, 0, best.makespan);
        run_.found(best.cost());
        if (counted || effort_.guess(2.0 * jobs * static_cast<double>(shop_.times().size())) < effort_.left() / 50) {
            if (Scored other = neh(shop_, run_); other.makespan < best.makespan) best = std::move(other);
        }
        return best;
    }

    void play_round(double round) {
        const double end = effort_.spent() + round;
        const Time before = best_.makespan;
        current_ = profiles_.build(build_share_ * (1 - proof_share_) * round);
        offer(current_);
        // The best sequence has been improved for long, so a new one gets some of that too before it is judged.
        if (!current_.sequence.empty()) {
            const double trial_end = effort_.spent() + (0.1 * round);
            const auto kinds = window_kinds(shop_.job_count());
            for (int turn = 0; can_continue() && effort_.spent() < trial_end; ++turn)
                reorder(turn % 2 == 0 ? kinds.front() : kinds.back(), round);
            build_share_ = std::clamp(build_share_ * (current_.makespan < before ? 1.3 : 0.7), 0.2, 0.6);
        }
        try_proof(proof_share_ * round);
        while (can_continue() && effort_.spent() < end) improve(round);
    }

    /// Tries each idle weight in a narrow pass, and widens the one that comes furthest.
    void try_proof(double effort) {
        const double end = effort_.spent() + effort;
        const Time before = best_.makespan;
        const auto width_for = [&](double part) { return proofs_.work_for(part) / beam_work(shop_, 1); };
        std::pair<int, double> furthest{-1, 0};
        for (const double weight : idle_weights) {
            if (!can_continue() || width_for(effort / 16) < 1) return;
            furthest = std::max(furthest, {bound_pass(width_for(effort / 16), weight).depth, weight});
        }
        bool near_proof = false;
        // A pass that dies early costs less than its width suggests, and the next is wider by as much.
        for (double thrift = 1; can_continue() && end - effort_.spent() > effort / 4;) {
            const double width = thrift * width_for(end - effort_.spent());
            const BeamResult result = bound_pass(width, furthest.second);
            near_proof = result.full_levels <= 12;
            if (result.better) continue;
            if (width >= memory_.widest(beam_bytes_per_width(shop_)) || thrift > 1) break;
            thrift = std::clamp(std::sqrt(width * beam_work(shop_, 1) / result.work), 1.01, 2.5);
        }
        const double factor = best_.makespan < before ? 2.5 : near_proof ? 1.5 : 0.6;
        proof_share_ = std::clamp(proof_share_ * factor, 0.04, 0.5);
    }

    BeamResult bound_pass(double width, double idle_weight) {
        const BeamMemory::Lease lease = memory_.lease(width, beam_bytes_per_width(shop_));
        BeamResult result;
        proofs_.book([&] {
            result = beam_pass(shop_, lease.width(), best_.makespan, idle_weight, run_);
            return result.work;
        });
        if (result.better) offer(*result.better);
        proven_ = result.exhaustive;
        return result;
    }

    /// Gives one turn to the method that the portfolio picks.
    void improve(double round) {
        const auto kinds = window_kinds(shop_.job_count());
        const int method = portfolio_.next();
        const double start = effort_.spent();
        const Time before = best_.makespan;
        if (current_.makespan > best_.makespan) current_ = best_;
        method < std::ssize(kinds) ? reorder(kinds[method], round) : run_greedy(round / 200);
        portfolio_.record(method, effort_.spent() - start, static_cast<double>(before - best_.makespan));
    }

    /// Results of an equal makespan are taken too, which moves the sequence across plateaus.
    void reorder(const WindowKind& kind, double round) {
        profiles_.reorder(current_, searches_, kind.least, kind.most, kind.part * round, current_.makespan + 1);
        offer(current_);
    }

    void run_greedy(double effort) {
        greedy_.offer(best_);
        greedy_.take_turn(effort);
        offer(greedy_.best());
    }

    const FlowShop& shop_;
    int searches_;
    BeamMemory& memory_;
    Run& run_;
    Effort effort_;
    ProfileSearch profiles_;
    Scored best_;
    Scored current_;  ///< What the windows work on.
    GreedyTurns<PlainMoves> greedy_;
    Portfolio portfolio_;
    Tariff proofs_{effort_};
    double build_share_ = 0.5;
    double proof_share_ = 0.2;
    bool proven_ = false;
};

}  // namespace

Solution search_plain(const FlowShop& shop, int searches, BeamMemory& memory, Run& run) {
    return PlainSearch{shop, searches, memory, run}.solve();
}

}  // namespace shoplab::flowshop
