#include "tuning/lookahead.hpp"

#include <cmath>

#include "store/packing.hpp"
#include "store/store_reader.hpp"

namespace shoplab {
namespace {

/// A bare cost counts as it was printed, without the rounding to the instance's ticks.
double raced_value(const Plan& plan, std::size_t index, Cost cost, const std::vector<double>& measures) {
    const Slot slot = plan.slot(index);
    const bool bare = plan.entry_of(slot.configuration).is_external() && !measures.empty();
    return bare ? measures.front() : plan.cases[slot.in_case].cost_scale.units(cost);
}

}  // namespace

Lookahead::Lookahead(const Campaign& campaign, StoreWriter& store, int threads, const std::atomic<bool>& stop,
                     std::function<void()> tick)
    : plan_{campaign.plan}, stop_{stop}, tick_{std::move(tick)}, executor_{campaign, *this, store, threads, stop} {
    StoreReader{store.folder()}.scan(plan_, [&](std::size_t index, const StoredRun& run) {
        if (run.figures.ok)
            costs_.emplace(index, raced_value(plan_, index, run.figures.cost, unpack_reals(run.measures)));
    });
}

std::optional<RunSource::Order> Lookahead::next() {
    if (waiting_.empty()) return std::nullopt;
    const std::size_t index = waiting_.front();
    waiting_.pop_front();
    started_.insert(index);
    return Order{index, plan_.budget(plan_.slot(index)).threads};
}

// A run that was given up too late, and then wanted again, ends twice.
bool Lookahead::accept(std::size_t index, const Outcome& outcome) {
    const Solution& solution = outcome.solution;
    return costs_.emplace(index, outcome.ok() ? raced_value(plan_, index, solution.cost, solution.measures) : NAN)
        .second;
}

void Lookahead::assign(const std::vector<Slot>& needed, const std::vector<Slot>& ahead) {
    std::unordered_set<std::size_t> wanted;
    std::deque<std::size_t> in_order;
    for (const std::vector<Slot>* slots : {&needed, &ahead}) {
        for (const Slot& slot : *slots) {
            const std::size_t index = plan_.index(slot);
            if (!costs_.contains(index) && wanted.insert(index).second) in_order.push_back(index);
        }
    }
    const auto is_wanted = [&](std::size_t index) { return wanted.contains(index); };
    executor_.revise(
        [&] {
            std::erase_if(started_, std::not_fn(is_wanted));
            std::erase_if(in_order, [&](std::size_t index) { return started_.contains(index); });
            waiting_ = std::move(in_order);
        },
        is_wanted);
}

std::optional<std::vector<double>> Lookahead::obtain(const std::vector<Slot>& needed, const std::vector<Slot>& ahead) {
    assign(needed, ahead);
    std::vector<double> costs;
    for (const Slot& slot : needed) {
        const std::size_t index = plan_.index(slot);
        while (!stop_ && !costs_.contains(index)) {
            executor_.pump(true);
            tick_();
        }
        if (stop_) return std::nullopt;
        costs.push_back(costs_[index]);
    }
    return costs;
}

}  // namespace shoplab
