#include "problems/fms/window.hpp"

#include <algorithm>
#include <array>

namespace shoplab::fms {

Window::Window(const Sheets& sheets) : sheets_{&sheets}, steps_{sheets.line().steps()}, stride_{steps_ + edge_cells} {
    append_row();
}

void Window::assign(const Window& other) {
    sheets_ = other.sheets_;
    steps_ = other.steps_;
    stride_ = other.stride_;
    entered_ = other.entered_;
    left_ = other.left_;
    frozen_ = other.frozen_;
    last_ = other.last_;
    history = other.history;
    streak = other.streak;
    base_ = std::max(other.base_, frozen_ - 1 - sheets_->link_span());
    cells_.assign(other.cells_.begin() + ((base_ - other.base_) * stride_), other.cells_.end());
}

void Window::clear_edges(Time* cells) const {
    // An edge from a pass to itself with no lag holds always, and spares the sweep a branch.
    Time* edges = cells + steps_;
    edges[first_next] = sheets_->line().first_pass;
    edges[second_next] = sheets_->line().second_pass;
    edges[first_lag] = edges[second_lag] = 0;
}

void Window::append_row() {
    cells_.resize(cells_.size() + stride_);
    clear_edges(&cells_[cells_.size() - stride_]);
}

bool Window::follow(Visit visit) {
    const Visit before = std::exchange(last_, visit);
    if (before.job < 0 || !sheets_->line().has_loop()) return false;
    const Time lag = sheets_->gap(before, visit);
    Time* edge = row(before.job) + steps_ + (before.step == sheets_->line().first_pass ? first_next : second_next);
    edge[0] = ((visit.job - before.job) * stride_) + visit.step;
    edge[1] = lag;
    if (start(before) + lag <= start(visit)) return false;
    row(visit.job)[visit.step] = start(before) + lag;
    return true;
}

bool Window::enter() {
    append_row();
    follow({entered_++, sheets_->line().first_pass});
    return settle(entered_ - 1, nullptr);
}

bool Window::leave() {
    const Visit before = last_;
    const Job job = left_++;
    return !follow({job, sheets_->line().second_pass}) || settle(job, row(before.job) + before.step);
}

bool Window::settle(Job from, const Time* source) {
    // The times were consistent before the new edge, so only a positive cycle can delay its source. A new sheet brings
    // many edges, but only links lead back from it; there the bound of Bellman and Ford decides.
    const Time source_start = source != nullptr ? *source : 0;
    for (Job sweeps_left = ((entered_ - frozen_) * steps_) + 1; sweeps_left > 0; --sweeps_left) {
        Job again = entered_;
        if (!(steps_ == 4 && !sheets_->has_links() ? sweep<4>(from, again) : sweep<0>(from, again))) return false;
        if (source != nullptr && *source != source_start) return false;
        if (again == entered_) return true;
        from = again;
    }
    return false;
}

/// Relaxes the edges of the sheets from `from` on. `again` becomes the first sheet that an edge against that direction
/// has delayed. `Steps` is the length of the route, for the compiler to unroll, or 0 for any length and for links.
template <int Steps>
bool Window::sweep(Job from, Job& again) {
    const int steps = Steps > 0 ? Steps : steps_;
    const int stride = steps + edge_cells;
    const int first = sheets_->line().first_pass;
    const int second = sheets_->line().second_pass;
    const Job end = entered_;
    const Time* lags = sheets_->lags(from);
    Time* cells = row(from);
    std::array<Time, (Steps > 0 ? Steps : most_steps)> times;
#pragma GCC unroll 4
    for (int step = 0; step < steps; ++step) times[step] = cells[step - stride];

    for (Job job = from; job < end; ++job, cells += stride, lags += 3 * steps) {
#pragma GCC unroll 4
        for (int step = 0; step < steps; ++step) times[step] = std::max(cells[step], times[step] + lags[3 * step]);
#pragma GCC unroll 4
        for (int step = 1; step < steps; ++step)
            times[step] = std::max(times[step], times[step - 1] + lags[(3 * step) + 1]);
#pragma GCC unroll 4
        for (int step = steps - 2; step >= 0; --step)
            times[step] = std::max(times[step], times[step + 1] + lags[(3 * step) + 2]);
#pragma GCC unroll 4
        for (int step = 0; step < steps; ++step) cells[step] = times[step];

        const Time* edges = cells + steps;
        if (job < left_) {
            Time& after = cells[edges[second_next]];
            after = std::max(after, cells[second] + edges[second_lag]);
        }
        if (const Time next = edges[first_next]; next == capped) {
            if (cells[first] > edges[first_lag]) return false;
        } else if (const Time earliest = cells[first] + edges[first_lag]; earliest > cells[next]) {
            cells[next] = earliest;
            if (next < stride) again = std::min(again, job + ((next - second) / stride));
        }
        if (Steps == 0 && sheets_->has_links() && !relax_links(job, again)) return false;
    }
    return true;
}

bool Window::relax_links(Job job, Job& again) {
    for (const auto& [from, to, lag] : sheets_->links(job)) {
        if (from.job >= entered_ || to.job >= entered_ || start(from) + lag <= start(to)) continue;
        if (to.job < frozen_) return false;
        row(to.job)[to.step] = start(from) + lag;
        if (to.job <= job) again = std::min(again, to.job);
    }
    return true;
}

Job Window::freeze() {
    const Job job = frozen_++;
    const int second = sheets_->line().second_pass;
    if (!sheets_->line().has_loop()) return job + 1;
    for (Job later = job; later < entered_; ++later) {
        Time* edges = row(later) + steps_;
        const Time distance = edges[first_next] - second - ((job - later) * stride_);
        if (distance != 0) continue;
        edges[first_next] = capped;
        edges[first_lag] = start({job, second}) - edges[first_lag];
        return later + 1;
    }
    return 0;
}

void Window::drop_oldest() {
    for (Job job = ++frozen_; job < entered_; ++job) clear_edges(row(job));
}

void Window::merge(const Window& other) {
    for (Job job = frozen_ - 1; job < entered_; ++job) {
        Time* cells = row(job);
        for (int step = 0; step < steps_; ++step) cells[step] = std::min(cells[step], other.start({job, step}));
        clear_edges(cells);
    }
}

Time Window::next_entry() const {
    const int first = sheets_->line().first_pass;
    const Time* before = starts(entered_ - 1);
    const Time* lags = sheets_->lags(entered_);
    Time time = 0;
    for (int step = 0; step <= first; ++step)
        time = std::max(before[step] + lags[3 * step], time + lags[(3 * step) + 1]);
    if (!sheets_->line().has_loop()) return time;
    return std::max(time, start(last_) + sheets_->gap(last_, {entered_, first}));
}

Time Window::end() const {
    const Visit last{entered_ - 1, steps_ - 1};
    return start(last) + sheets_->processing(last);
}

}  // namespace shoplab::fms
