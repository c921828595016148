#include "problems/flowshop/stage_evaluator.hpp"

namespace shoplab::flowshop {

StageEvaluator::StageEvaluator(const FlowShop& shop, StagePlan plan)
    : shop_{shop}, plan_{std::move(plan)}, row_{shop.job_count() + 2}, taken_(plan_.pipeline) {
    plan_.wide ? wide_times_.resize(row_ * shop.steps()) : narrow_times_.resize(row_ * shop.steps());
    for (int stage = 0; stage < plan_.pipeline; ++stage) held_.resize(held_.size() + plan_.stages[stage].servers);
}

void StageEvaluator::assign(const Sequence& sequence) {
    sequence_ = sequence;
    for (int position = 0; position < shop_.job_count(); ++position) {
        for (int step = 0; step < shop_.steps(); ++step) {
            const std::int64_t time = shop_.time(sequence[position], step) << plan_.time_shift;
            const std::ptrdiff_t at = (step * row_) + 1 + position;
            plan_.wide ? wide_times_[at] = time : narrow_times_[at] = static_cast<std::int32_t>(time);
        }
    }
    unsettle();
}

void StageEvaluator::unsettle() {
    settled_ = 0;
    std::ranges::fill(held_, 0);
    std::ranges::fill(taken_, 0);
    passed_.clear();
}

void StageEvaluator::settle(int count) {
    if (count < settled_) unsettle();
    while (settled_ < count) settle_next();
}

void StageEvaluator::settle_next() {
    const std::int64_t low_bits = (std::int64_t{1} << plan_.time_shift) - 1;
    std::int64_t key = std::int64_t{settled_++} << plan_.position_shift;
    std::int64_t* held = held_.data();
    for (int stage = 0; stage < plan_.pipeline; ++stage) {
        const int servers = plan_.stages[stage].servers;
        const int job = sequence_[(key & low_bits) >> plan_.position_shift];
        const std::int64_t leaving = held[0];
        key = std::max(key, (leaving & ~low_bits) | (key & low_bits)) + (shop_.time(job, stage) << plan_.time_shift);
        for (int server = 1; server < servers; ++server) {
            held[server - 1] = std::min(key, held[server]);
            key = std::max(key, held[server]);
        }
        held[servers - 1] = key;
        if (taken_[stage]++ < servers) return;  // That server was empty.
        key = leaving;
        held += servers;
    }
    passed_.push_back(key);
}

StageEvaluator::Endings StageEvaluator::evaluate(const Moves& moves) {
    Endings endings;
    run_stages({plan_, shop_.job_count(), row_, narrow_times_.data(), wide_times_.data(), held_.data(), taken_.data(),
                passed_, moves, endings, scratch_});
    return endings;
}

void StageEvaluator::apply(const Move& move) {
    move.apply(sequence_.begin());
    for (int step = 0; step < shop_.steps(); ++step)
        plan_.wide ? move.apply(&wide_times_[(step * row_) + 1]) : move.apply(&narrow_times_[(step * row_) + 1]);
}

}  // namespace shoplab::flowshop
