#include "problems/group_machines/block_moves.hpp"

#include <array>

namespace shoplab::group_machines {
namespace {

std::array<int, 2> in_best_order(const Jobs& jobs, int job, int other) {
    if (saving(jobs[job], jobs[other]) > saving(jobs[other], jobs[job])) return {job, other};
    return {other, job};
}

void take_out(Roster& roster, int job) {
    const int partner = roster.partner(job);
    if (partner == nobody) return roster.remove(job);
    const int weakest = roster.weakest();
    Block pair = roster.find(job);
    if (roster.line(pair.mill).follows(pair.position)) --pair.position;
    pair.size = 2;
    roster.replace(pair, std::span<const int>{});
    roster.put(weakest, {&partner, 1});
}

}  // namespace

void join(const Jobs& jobs, Roster& roster, int job, int other) {
    take_out(roster, job);
    take_out(roster, other);
    roster.put(roster.weakest(), in_best_order(jobs, job, other));
}

BlockMoves::BlockMoves(const Jobs& jobs, Run& run, Random& random)
    : jobs_{jobs},
      run_{run},
      random_{random},
      trial_{jobs, {}},
      best_{jobs, {}},
      inactive_(jobs.size()),
      settled_(jobs.size()) {}

int BlockMoves::draw_active_job(const Roster& roster, PartnerOrder order) {
    const Line& line = roster.line(roster.bottleneck());
    drawn_.clear();
    for (int position = 0; position < line.size(); ++position) {
        if (inactive_[line.job(position)] == 0) drawn_.push_back(line.job(position));
    }
    const int count = static_cast<int>(jobs_.size());
    while (!drawn_.empty() && !run_.out_of_time()) {
        std::swap(drawn_[random_.below(drawn_.size())], drawn_.back());
        const int job = drawn_.back();
        drawn_.pop_back();
        partners_.clear();
        for (int other = 0; other < count; ++other) {
            const Time saved = best_saving(jobs_[job], jobs_[other]);
            if (saved == 0 || other == job) continue;
            // Many partners save the same. In a fixed order the same few would be tried for ever.
            const Time rank = order == PartnerOrder::largest ? -saved : order == PartnerOrder::smallest ? saved : 0;
            partners_.push_back({rank, random_.below(INT32_MAX), other});
        }
        if (!partners_.empty()) return job;
        inactive_[job] = 1;
    }
    return nobody;
}

void BlockMoves::destroy_and_rebuild(Roster& roster, int candidates, PartnerOrder order) {
    const int job = draw_active_job(roster, order);
    if (job == nobody) return;
    std::erase_if(partners_,
                  [present = roster.partner(job)](const Partner& partner) { return partner.job == present; });
    const auto count = std::min<std::ptrdiff_t>(candidates, std::ssize(partners_));
    std::partial_sort(partners_.begin(), partners_.begin() + count, partners_.end());

    Time least = never;
    for (int index = 0; index < count && !run_.out_of_time(); ++index) {
        trial_ = roster;
        join(jobs_, trial_, job, partners_[index].job);
        if (trial_.makespan() >= least) continue;
        least = trial_.makespan();
        std::swap(best_, trial_);
    }
    if (least != never) std::swap(roster, best_);
}

void BlockMoves::list_blocks(const Roster& roster, int mill, std::vector<Sized>& blocks) {
    const Line& line = roster.line(mill);
    blocks.clear();
    for (int position = 0; position < line.size(); position += blocks.back().block.size) {
        const int size = line.leads(position) ? 2 : 1;
        blocks.push_back({{mill, position, size}, line.length_of(position, position + size)});
    }
}

bool BlockMoves::trade(Roster& roster, const Block& given, const Block& taken) {
    trial_ = roster;
    for (const Block& block : {given, taken}) trial_.replace(block, std::span<const int>{});
    for (const auto& [block, mill] : {std::pair{given, taken.mill}, std::pair{taken, given.mill}}) {
        std::array<int, 2> moved{};
        for (int index = 0; index < block.size; ++index)
            moved[index] = roster.line(block.mill).job(block.position + index);
        trial_.put(mill, std::span{moved}.first(block.size));
    }
    // Not the makespan itself: where two mills end last, no single move could lower that.
    if (std::max(trial_.line(given.mill).length(), trial_.line(taken.mill).length()) >= roster.makespan()) return false;
    std::swap(roster, trial_);
    return true;
}

bool BlockMoves::insert(Roster& roster) {
    const int weakest = roster.weakest();
    const Line& target = roster.line(weakest);
    const Time makespan = roster.makespan();
    if (target.length() == makespan) return false;
    list_blocks(roster, roster.bottleneck(), long_mill_);
    for (const int size : {2, 1}) {
        Sized shortest{{}, never};
        for (const Sized& sized : long_mill_) {
            if (sized.block.size == size && sized.length < shortest.length) shortest = sized;
        }
        if (shortest.length == never) continue;
        const int job = roster.line(shortest.block.mill).job(shortest.block.position);
        const Time length =
            size == 2 ? target.length() + shortest.length : target.length_with(target.size(), target.size(), job);
        if (length < makespan && trade(roster, shortest.block, {weakest, 0, 0})) return true;
    }
    return false;
}

bool BlockMoves::exchange(Roster& roster) {
    const int weakest = roster.weakest();
    const Time lead = roster.makespan() - roster.line(weakest).length();
    if (lead < 2) return false;
    list_blocks(roster, roster.bottleneck(), long_mill_);
    list_blocks(roster, weakest, short_mill_);
    Time least_lead = lead;
    std::pair<Block, Block> best;
    for (const Sized& given : long_mill_) {
        if (least_lead < 2 || run_.out_of_time()) break;
        for (const Sized& taken : short_mill_) {
            const Time new_lead = std::abs(lead - (2 * (given.length - taken.length)));
            if (new_lead >= least_lead) continue;
            least_lead = new_lead;
            best = {given.block, taken.block};
        }
    }
    return least_lead < lead && trade(roster, best.first, best.second);
}

bool BlockMoves::relocate(Roster& roster) {
    bool joined = false;
    while (join_two_singles(roster)) joined = true;
    return joined;
}

bool BlockMoves::join_two_singles(Roster& roster) {
    std::vector<int>& singles = drawn_;
    singles.clear();
    for (int mill = 0; mill < roster.mills(); ++mill) {
        const Line& line = roster.line(mill);
        for (int position = 0; position < line.size(); ++position) {
            if (line.leads(position) || line.follows(position)) {
                settled_[line.job(position)] = 0;
            } else {
                singles.push_back(line.job(position));
            }
        }
    }
    for (const int job : singles) {
        if (settled_[job] != 0) continue;
        if (run_.out_of_time()) return false;
        int partner = nobody;
        Time most = 0;
        for (const int other : singles) {
            const Time saved = best_saving(jobs_[job], jobs_[other]);
            if (saved <= most || other == job) continue;
            most = saved;
            partner = other;
        }
        settled_[job] = static_cast<char>(partner == nobody);
        if (partner == nobody) continue;
        trial_ = roster;
        trial_.remove(job);
        trial_.remove(partner);
        trial_.put(trial_.weakest(), in_best_order(jobs_, job, partner));
        if (trial_.work() >= roster.work()) continue;  // Closing a gap can shift the pairs behind it for the worse.
        std::swap(roster, trial_);
        return true;
    }
    return false;
}

}  // namespace shoplab::group_machines
