#include "problems/flowshop/moves.hpp"

namespace shoplab::flowshop {
namespace {

/// Below this many jobs a step is so short that a look at the clock would show in the profile.
constexpr std::size_t worth_a_look = 150;

template <class Moves, class Insertion>
bool destroy_and_rebuild(Moves& moves, Insertion& insertion, const GreedyRules& rules, Sequence& removed, Scored& state,
                         Random& random, Run& run) {
    Sequence& sequence = state.sequence;
    removed.clear();
    while (std::ssize(removed) < rules.destruction && !sequence.empty()) {
        const auto victim = sequence.begin() + random.below(sequence.size());
        removed.push_back(*victim);
        sequence.erase(victim);
    }
    if (rules.search_partial) {
        state.makespan = insertion.makespan(sequence);
        moves.improve(state, random);
    }
    for (const int job : removed) {
        if (sequence.size() >= worth_a_look && run.out_of_time()) return false;
        const Placement best = insertion.best_position(sequence, job);
        sequence.insert(sequence.begin() + best.position, job);
        state.makespan = best.makespan;
    }
    moves.improve(state, random);
    return true;
}

void move_job(Scored& state, int from, Placement to) {
    const auto first = state.sequence.begin();
    if (from < to.position) {
        std::rotate(first + from, first + from + 1, first + to.position + 1);
    } else {
        std::rotate(first + to.position, first + from, first + from + 1);
    }
    state.makespan = to.makespan;
}

}  // namespace

PlainMoves::PlainMoves(const FlowShop& shop, const GreedyRules& rules, Run& run)
    : rules_{rules},
      run_{run},
      insertion_{shop, rules.tie_break},
      neighbourhood_{shop, rules.tie_break},
      position_of_(shop.job_count()) {}

bool PlainMoves::cycle(Scored& state, Random& random) {
    return destroy_and_rebuild(*this, insertion_, rules_, removed_, state, random, run_);
}

void PlainMoves::improve(Scored& state, Random& random) {
    if (state.sequence.size() < 2) return;
    order_ = state.sequence;
    rules_.steepest ? take_best_moves(state, random) : take_first_moves(state, random);
}

std::span<const Placement> PlainMoves::score(const Scored& state, std::span<const int> jobs) {
    for (int position = 0; position < std::ssize(state.sequence); ++position)
        position_of_[state.sequence[position]] = position;
    for (std::size_t lane = 0; lane < jobs.size(); ++lane) from_[lane] = position_of_[jobs[lane]];
    const std::span moves = std::span{moves_}.first(jobs.size());
    neighbourhood_.best_moves(state, std::span{from_}.first(jobs.size()), moves);
    return moves;
}

/// Tries the jobs one after another in random order. The lanes only look ahead: after a move, the rest are scored anew.
void PlainMoves::take_first_moves(Scored& state, Random& random) {
    for (Time before = never; state.makespan < before;) {
        before = state.makespan;
        random.shuffle(order_);
        for (std::size_t next = 0; next < order_.size();) {
            if (order_.size() >= worth_a_look && run_.out_of_time()) return;
            const auto moves =
                score(state, std::span{order_}.subspan(next, std::min<std::size_t>(lane_block, order_.size() - next)));
            for (std::size_t lane = 0; lane < moves.size(); ++lane) {
                ++next;
                if (moves[lane].makespan >= state.makespan) continue;
                move_job(state, from_[lane], moves[lane]);
                break;
            }
        }
    }
}

void PlainMoves::take_best_moves(Scored& state, Random& random) {
    random.shuffle(order_);
    const std::size_t block = std::min<std::size_t>(lane_block, order_.size());
    for (std::size_t failed = 0; failed < order_.size();) {
        if (order_.size() >= worth_a_look && run_.out_of_time()) return;
        const auto moves = score(state, std::span{order_}.first(block));
        const auto best = std::ranges::min_element(moves, {}, &Placement::makespan);
        failed = best->makespan < state.makespan ? 0 : failed + block;
        if (best->makespan <= state.makespan) move_job(state, from_[best - moves.begin()], *best);
        std::rotate(order_.begin(), order_.begin() + block, order_.end());
    }
}

LoopMoves::LoopMoves(const FlowShop& shop, const GreedyRules& rules, Run& run)
    : rules_{rules}, run_{run}, insertion_{shop, &run} {}

bool LoopMoves::cycle(Scored& state, Random& random) {
    return destroy_and_rebuild(*this, insertion_, rules_, removed_, state, random, run_);
}

void LoopMoves::improve(Scored& state, Random& random) {
    Sequence& sequence = state.sequence;
    order_ = sequence;
    for (Time before = never; state.makespan < before;) {
        before = state.makespan;
        random.shuffle(order_);
        for (const int job : order_) {
            if (run_.out_of_time()) return;
            const auto from = std::ranges::find(sequence, job) - sequence.begin();
            sequence.erase(sequence.begin() + from);
            const Placement best = insertion_.best_position(sequence, job, state.makespan);
            sequence.insert(sequence.begin() + (best.position < 0 ? from : best.position), job);
            state.makespan = best.makespan;
        }
    }
}

}  // namespace shoplab::flowshop
