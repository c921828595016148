#include "tuning/race.hpp"

#include <algorithm>
#include <cmath>

#include "plan/workload.hpp"

namespace shoplab {

double race_charge(const Plan& plan, const Slot& slot) {
    return plan.race->rules.cpu_seconds ? time_limit(plan.budget(slot)).value_or(0) : 1;
}

Race::Race(Plan& plan, Heat heat)
    : plan_{plan}, record_{*plan.race}, heat_{std::move(heat)}, alive_{heat_.entrants}, samples_(alive_.size()) {
    record_.survivors = alive_;
}

std::pair<std::vector<Slot>, double> Race::step_at(std::size_t position) const {
    const int block = heat_.blocks[position];
    // Without a seed to vary, another replication would only count the same result again.
    const auto is_seeded = [&](std::size_t configuration) { return plan_.configurations[configuration].seeded; };
    if (block >= std::ssize(plan_.cases) && std::ranges::none_of(alive_, is_seeded)) return {};
    std::vector<Slot> slots;
    double charge = 0;
    for (const std::size_t configuration : alive_) {
        const Slot& slot = slots.emplace_back(plan_.slot_on(block, configuration));
        if (!record_.entrants[configuration].has_run(plan_.block_of(slot))) charge += race_charge(plan_, slot);
    }
    return {slots, charge};
}

std::vector<Slot> Race::runs_ahead(std::size_t most, double budget) const {
    std::vector<Slot> ahead;
    for (std::size_t position = position_; position < heat_.blocks.size() && ahead.size() < most; ++position) {
        const auto [slots, charge] = step_at(position);
        budget -= charge;
        if (budget < 0 || slots.empty()) break;
        ahead.insert(ahead.end(), slots.begin(), slots.end());
    }
    ahead.resize(std::min(ahead.size(), most));
    return ahead;
}

void Race::book(const std::vector<Slot>& slots) {
    for (const Slot& slot : slots) {
        std::vector<int>& blocks = record_.entrants[slot.configuration].blocks;
        const auto place = std::ranges::lower_bound(blocks, plan_.block_of(slot));
        if (place == blocks.end() || *place != plan_.block_of(slot)) blocks.insert(place, plan_.block_of(slot));
        record_.replications = std::max(record_.replications, slot.replication + 1);
    }
}

bool Race::add_block(const std::vector<double>& costs, double tick) {
    double best = INFINITY;
    for (const double cost : costs) best = std::fmin(best, cost);
    if (std::isinf(best)) return false;
    std::vector<bool> failed;
    for (std::size_t index = 0; index < alive_.size(); ++index) {
        failed.push_back(std::isnan(costs[index]));
        samples_[index].push_back(percent_above(costs[index], best, tick));
    }
    drop(failed, RaceRecord::Fate::failed);
    ++counted_;
    return true;
}

void Race::judge() {
    const RaceRules& rules = record_.rules;
    const auto test = rules.by_t ? stats::eliminate_by_t : stats::eliminate_by_ranks;
    stats::Elimination result = test(samples_, 1 - rules.confidence);
    if (counted_ >= rules.first_test && (counted_ - rules.first_test) % rules.each_test == 0) {
        const bool proving = position_ < heat_.proven_blocks;
        const auto veterans_end = heat_.entrants.begin() + static_cast<std::ptrdiff_t>(proving ? heat_.veterans : 0);
        for (std::size_t index = 0; index < alive_.size(); ++index) {
            if (std::find(heat_.entrants.begin(), veterans_end, alive_[index]) != veterans_end)
                result.worse[index] = false;
        }
        const std::size_t before = alive_.size();
        drop(result.worse, RaceRecord::Fate::worse);
        idle_tests_ = alive_.size() < before || proving ? 0 : idle_tests_ + 1;
        if (alive_.size() < before) result = test(samples_, 1 - rules.confidence);
    }
    record_.survivors.clear();
    for (const std::size_t index : result.order) record_.survivors.push_back(alive_[index]);
}

void Race::drop(const std::vector<bool>& leaving, RaceRecord::Fate fate) {
    std::size_t kept = 0;
    for (std::size_t index = 0; index < leaving.size(); ++index) {
        if (leaving[index]) {
            record_.entrants[alive_[index]].fate = fate;
            record_.entrants[alive_[index]].left = record_.steps;
            continue;
        }
        alive_[kept] = alive_[index];
        std::swap(samples_[kept++], samples_[index]);
    }
    alive_.resize(kept);
    samples_.resize(kept);
}

bool Race::is_decided() const {
    if (counted_ < record_.rules.first_test || position_ < heat_.proven_blocks) return false;
    return alive_.size() <= heat_.survivors || idle_tests_ >= heat_.patience;
}

RaceRecord::Ending Race::run(Track& track) {
    using Ending = RaceRecord::Ending;
    int failed_blocks = 0;
    Ending ending = Ending::decided;
    while (!is_decided() && (counted_ > 0 || failed_blocks < record_.rules.first_test)) {
        if (position_ == heat_.blocks.size()) {
            ending = alive_.size() <= heat_.survivors ? Ending::decided : Ending::no_blocks;
            break;
        }
        const auto [slots, charge] = step_at(position_);
        if (spent_ + charge > heat_.budget * (1 + 1e-12)) {
            ending = Ending::no_budget;
            break;
        }
        ++position_;
        if (slots.empty()) continue;
        spent_ += charge;
        book(slots);
        const auto costs = track.obtain(slots, runs_ahead(track.foresight(), heat_.budget - spent_));
        if (!costs) return Ending::none;
        ++record_.steps;
        for (std::size_t index = 0; index < slots.size(); ++index) {
            if (!std::isnan((*costs)[index])) results_.emplace_back(slots[index], (*costs)[index]);
        }
        add_block(*costs, plan_.cases[slots.front().in_case].cost_scale.tick()) ? judge()
                                                                                : static_cast<void>(++failed_blocks);
    }
    if (counted_ > 0 || failed_blocks == 0) return ending;
    drop(std::vector<bool>(alive_.size(), true), RaceRecord::Fate::failed);
    record_.survivors.clear();
    return Ending::all_failed;
}

}  // namespace shoplab
