#include "problems/fms/frontier.hpp"

#include <algorithm>
#include <tuple>

#include "problems/fms/drain.hpp"
#include "problems/fms/interleaving.hpp"

namespace shoplab::fms {

Frontier::Frontier(Sheets sheets, std::unique_ptr<Strategy> strategy, bool cautious)
    : sheets_{std::move(sheets)}, strategy_{std::move(strategy)}, history_{sheets_.line().steps()} {
    windows_.emplace_back(sheets_);
    if (cautious || !sheets_.has_simple_loop()) escape_.emplace(sheets_);
}

bool Frontier::decide() {
    strategy_->limit.begin();
    held_.clear();
    for (const Window& window : windows_) held_.push_back(window.history);
    strategy_->expand(sheets_, sheets_.reach(decided_), windows_, children_, pool_);
    pool_.recycle_all(windows_);
    windows_.swap(children_);
    for (const Window& window : windows_) history_.retain(window.history);
    for (const int node : held_) history_.release(node);
    if (windows_.empty()) return escape_ && back_off(backed_off_to_);

    ++decided_;
    const Job look_back = std::max(strategy_->look_back(sheets_), sheets_.link_span());
    const bool has_choices = sheets_.line().has_loop() || sheets_.has_links();
    while (decided_ - frozen() > (has_choices ? look_back : 0)) freeze_all();
    if (escape_) renew_escape(2);
    sheets_.forget_before(std::min(frozen(), escape_ ? escape_->frozen() : frozen()) - 1);
    strategy_->limit.end();
    return true;
}

void Frontier::freeze(Window& window) {
    window.freeze();
    const Job job = window.frozen() - 1;
    window.history = history_.extend(window.history, job, window.starts(job));
}

void Frontier::freeze_all() {
    for (Window& window : windows_) freeze(window);
}

void Frontier::discard(Window&& window) {
    history_.release(window.history);
    pool_.recycle(std::move(window));
}

template <class Condition>
void Frontier::keep_if(Condition condition) {
    for (Window& window : windows_)
        condition(window) ? children_.push_back(std::move(window)) : discard(std::move(window));
    windows_.clear();
    windows_.swap(children_);
}

bool Frontier::renew_escape(std::size_t tries) {
    std::vector<const Window*> order;
    for (const Window& window : windows_) order.push_back(&window);
    const Window* favourite = &strategy_->favourite(sheets_, windows_);
    std::ranges::stable_sort(order, {}, [&](const Window* window) {
        return std::tuple{window != favourite, -window->streak, lost_time(*window)};
    });
    order.resize(std::min(order.size(), tries));
    for (const Window* window : order) {
        Window trial = pool_.copy(*window);
        bool is_safe = drain(sheets_.line(), trial, trial.entered());
        if (is_safe && sheets_.has_links()) {
            // A link may tie a sheet that has left to one that then enters too late.
            Window further = pool_.copy(trial);
            is_safe =
                send_singly(sheets_.line(), further, std::min(sheets_.count(), trial.left() + sheets_.link_span()));
            pool_.recycle(std::move(further));
        }
        if (is_safe) {
            history_.retain(trial.history);
            discard(std::exchange(*escape_, std::move(trial)));
            return true;
        }
        pool_.recycle(std::move(trial));
    }
    return false;
}

bool Frontier::back_off(Job job) {
    keep_if([](const Window&) { return false; });
    if (!send_singly(sheets_.line(), *escape_, job + 1)) return false;
    backed_off_to_ = decided_ = escape_->left();
    while (escape_->frozen() < decided_ - sheets_.link_span()) freeze(*escape_);
    history_.retain(escape_->history);
    windows_.push_back(pool_.copy(*escape_));
    return true;
}

void Frontier::finish() {
    if (decided_ == 0) return;
    const Window* best = &*std::ranges::min_element(windows_, {}, &Window::end);
    keep_if([&](const Window& window) { return &window == best; });
    while (frozen() < decided_) freeze_all();
    if (escape_) renew_escape(1);
}

Encoding Frontier::interleaving(const Request& request) const {
    std::vector<int> nodes(decided_);
    for (int node = windows_.front().history; node >= 0; node = history_[node].parent) nodes[history_[node].job] = node;
    return interleaving_by(request, [&](Visit visit) { return history_.starts(nodes[visit.job])[visit.step]; });
}

std::span<const Time> Frontier::starts_in(const Window& window, Job job) {
    return job < window.frozen() ? history_.starts(history_.ancestor(window.history, job)) : std::span<const Time>{};
}

std::span<const Time> Frontier::final_starts(Job job) {
    if (job >= frozen()) return {};
    const std::span<const Time> starts = starts_in(windows_.front(), job);
    const auto agrees = [&](const Window& window) { return std::ranges::equal(starts_in(window, job), starts); };
    return std::ranges::all_of(windows_, agrees) && (!escape_ || agrees(*escape_)) ? starts : std::span<const Time>{};
}

bool Frontier::insist(Job job) {
    while (decided_ <= job) {
        if (!decide()) return false;
    }
    if (frozen() == job) freeze_all();
    if (escape_ && !renew_escape(windows_.size())) return back_off(job);
    const Window& chosen = escape_ ? *escape_ : strategy_->favourite(sheets_, windows_);
    // The history keeps the times in place while nothing is added to it.
    const std::span<const Time> starts = starts_in(chosen, job);
    keep_if([&](const Window& window) { return std::ranges::equal(starts_in(window, job), starts); });
    return true;
}

}  // namespace shoplab::fms
