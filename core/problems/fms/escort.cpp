#include "problems/fms/escort.hpp"

#include <algorithm>

#include "problems/fms/drain.hpp"

namespace shoplab::fms {

void Escort::advance(const Sheets& sheets, Job reach, const std::vector<Window>& parents, WindowPool& pool) {
    if (sheets.has_simple_loop()) return advance_bhcs(sheets, parents.front().left(), reach, pool);

    // The beam's longest follower is the escort's own solution, unless a stream had to give that up.
    const Window& lead = *std::ranges::max_element(parents, {}, &Window::streak);
    if (window() == nullptr || window()->streak != lead.streak || window()->left() != lead.left()) wait_ = -1;
    pool.recycle_all(now_);
    now_.push_back(pool.copy(lead));
    arrival_ = lead.level();
    placed_before_ = lead.placed();
    passes_.clear();
    if (!advance_by_entries(sheets, reach, now_.front())) pool.recycle_all(now_);
}

bool Escort::may_share_last_pass(const Window& other) const {
    const Job index = other.placed() - 1 - placed_before_;
    return index < 0 || index >= std::ssize(passes_) || passes_[index] == other.last_pass();
}

void Escort::advance_bhcs(const Sheets& sheets, Job job, Job reach, WindowPool& pool) {
    if (job == 0) now_.assign(1, Window{sheets});
    if (window() != nullptr && window()->left() == job) {
        arrival_ = window()->level();
        bhcs_->expand(sheets, reach, now_, next_, pool);
    }
    pool.recycle_all(now_);
    now_.swap(next_);
    if (!now_.empty() && job >= sheets.link_span()) now_.front().freeze();
}

bool Escort::advance_by_entries(const Sheets& sheets, Job reach, Window& window) {
    for (const Job job = window.left(); window.left() == job; ++window.streak) {
        const bool is_gone = window.can_leave() && !window.leaves_by_pass();
        if (wait_ < 0 && !is_gone && window.can_take(0, reach) && has_room(sheets, window))
            wait_ = best_wait(sheets, window);
        const Job placed = window.placed();
        const bool enters = wait_ == 0 && !is_gone;
        const Job end = std::clamp(window.upcoming(0), job + 1, reach);
        if (!(enters ? window.take(0) : drain_step(sheets.line(), window, end))) return false;
        if (enters || wait_ > 0) --wait_;
        if (window.placed() > placed) passes_.push_back(window.last_pass());
    }
    return true;
}

bool Escort::has_room(const Sheets& sheets, const Window& window) const {
    const Line& line = sheets.line();
    const Job entrant = window.upcoming(0);
    const Job oldest = window.upcoming(1);
    if (oldest >= entrant) return true;
    Time work = 0;
    for (Job job = oldest; job <= entrant; ++job) {
        for (const int step : line.passes) work += sheets.processing({job, step});
    }
    return static_cast<double>(work) * (line.pass_count() - 1) <= load_ * static_cast<double>(sheets.longest_loop());
}

int Escort::best_wait(const Sheets& sheets, const Window& window) {
    const Line& line = sheets.line();
    const Job entrant = window.upcoming(0);
    int best = -1;
    Time earliest = never;
    waiting_.assign(window);
    for (int wait = 0;; ++wait) {
        trial_.assign(waiting_);
        if (trial_.take(0)) {
            if (trial_.end() >= earliest) return best;  // It seldom pays to wait longer still.
            if (drain(line, trial_, trial_.entered()) && trial_.end() < earliest) {
                best = wait;
                earliest = trial_.end();
            }
        }
        if (waiting_.left() >= entrant || !drain_step(line, waiting_, entrant)) return best;
    }
}

}  // namespace shoplab::fms
