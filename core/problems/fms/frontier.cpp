#include "problems/fms/frontier.hpp"

#include <algorithm>
#include <cmath>

namespace shoplab::fms {

Frontier::Frontier(Sheets sheets, std::unique_ptr<Strategy> strategy, bool keep_starts)
    : sheets_{std::move(sheets)}, strategy_{std::move(strategy)}, history_{keep_starts ? sheets_.line().steps() : 0} {
    windows_.emplace_back(sheets_);
}

bool Frontier::decide() {
    held_.clear();
    for (const Window& window : windows_) held_.push_back(window.history);
    strategy_->expand(sheets_, sheets_.reach(decided_), windows_, children_, pool_);
    pool_.recycle_all(windows_);
    windows_.swap(children_);
    if (windows_.empty()) return false;
    for (const Window& window : windows_) history_.retain(window.history);
    for (const int node : held_) history_.release(node);

    ++decided_;
    if (decided_ - frozen() > std::max(strategy_->look_back(), sheets_.link_span())) freeze();
    sheets_.forget_before(frozen() - 1);
    return true;
}

void Frontier::freeze() {
    const Job job = frozen();
    for (Window& window : windows_) {
        const Job passed = std::max(window.freeze(), window.history < 0 ? 0 : history_[window.history].passed);
        window.history = history_.extend(window.history, job, passed, window.starts(job));
    }
}

template <class Condition>
void Frontier::keep_if(Condition condition) {
    for (Window& window : windows_) {
        if (condition(window)) {
            children_.push_back(std::move(window));
        } else {
            history_.release(window.history);
            pool_.recycle(std::move(window));
        }
    }
    windows_.clear();
    windows_.swap(children_);
}

void Frontier::finish() {
    if (decided_ == 0) return;
    const Window* best = &*std::ranges::min_element(windows_, {}, &Window::end);
    keep_if([&](const Window& window) { return &window == best; });
    while (frozen() < decided_) freeze();
}

Encoding Frontier::interleaving() const {
    Encoding interleaving(decided_);
    for (int node = windows_.front().history; node >= 0; node = history_[node].parent)
        interleaving[history_[node].job] = static_cast<int>(history_[node].passed - history_[node].job - 1);
    return interleaving;
}

/// Solutions that have let different numbers of sheets in are compared by when the re-entrant machine could be done
/// with the sheets of the fullest.
const Window& Frontier::most_promising() const {
    const Line& line = sheets_.line();
    const Job fullest = std::ranges::max_element(windows_, {}, &Window::entered)->entered();
    return *std::ranges::min_element(windows_, {}, [&](const Window& window) {
        Time work = 0;
        for (Job job = window.entered(); job < fullest; ++job) work += sheets_.processing({job, line.first_pass});
        return window.start(window.last_pass()) + work;
    });
}

std::span<const Time> Frontier::final_starts(Job job, bool insist) {
    if (job >= frozen()) return {};
    const int chosen = history_.ancestor((insist ? most_promising() : windows_.front()).history, job);
    const auto agrees = [&](const Window& window) {
        return std::ranges::equal(history_.starts(history_.ancestor(window.history, job)), history_.starts(chosen));
    };
    if (insist) keep_if(agrees);
    return insist || std::ranges::all_of(windows_, agrees) ? history_.starts(chosen) : std::span<const Time>{};
}

}  // namespace shoplab::fms
