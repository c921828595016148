#include "problems/fms/window.hpp"

#include <algorithm>
#include <array>

namespace shoplab::fms {

Window::Window(const Sheets& sheets) : cells_(sheets.line().passes.size()) {
    sheets_ = &sheets;
    steps_ = sheets.line().steps();
    passes_ = sheets.line().pass_count();
    stride_ = steps_ + (2 * passes_);
    is_duplex_ = sheets.is_duplex();
    is_printer_ = is_duplex_ && steps_ == 4 && passes_ == 2 && !sheets.has_links();
    append_row();
}

void Window::assign(const Window& other) {
    WindowState::operator=(other);
    base_ = std::max(other.base_, frozen_ - 1 - sheets_->link_span());
    cells_.assign(other.cells_.begin() + ((base_ - other.base_) * stride_), other.cells_.end());
}

void Window::trim() {
    const Job base = std::max(base_, frozen_ - 1 - sheets_->link_span());
    cells_.erase(cells_.begin(), cells_.begin() + ((base - base_) * stride_));
    base_ = base;
}

void Window::clear_edges(Time* cells) const {
    // An edge from a pass to itself with no lag holds always, and spares the sweep a branch.
    Time* edges = cells + steps_;
    for (const int step : sheets_->line().passes) {
        *edges++ = step;
        *edges++ = 0;
    }
}

void Window::append_row() {
    cells_.resize(cells_.size() + stride_);
    Time* cells = &cells_[cells_.size() - passes_ - stride_];
    for (int pass = 0; pass < passes_; ++pass) cells[stride_ + pass] = std::exchange(cells[pass], 0);
    clear_edges(cells);
}

bool Window::follow(Visit visit, int pass) {
    const Time previous_start = now();
    const Visit before = std::exchange(last_, visit);
    const int before_pass = std::exchange(last_number_, pass);
    const int before_type = std::exchange(last_type_, sheets_->type(visit.job));
    const Time processing = work_ - work_before_last_;
    work_before_last_ = std::exchange(work_, work_ + sheets_->held(visit));
    cells_[cells_.size() - passes_ + pass] = visit.job + 1;
    placed_ += 1;
    level_ += pass + 1 < passes_ ? 1 : 0;
    if (before.job < 0) return false;

    const Time lag = processing + sheets_->pass_setup(before, before_type, visit, last_type_);
    if (before.job >= frozen_) {
        Time* edge = row(before.job) + steps_ + (2 * before_pass);
        edge[0] = ((visit.job - before.job) * stride_) + visit.step;
        edge[1] = lag;
    }
    if (previous_start + lag <= start(visit)) return false;
    row(visit.job)[visit.step] = previous_start + lag;
    return true;
}

bool Window::take(int pass) {
    const Visit visit{upcoming(pass), sheets_->line().passes[pass]};
    const Visit before = last_;
    const Job fresh = entered_;
    if (visit.job >= fresh) {
        for (; entered_ <= visit.job; ++entered_) append_row();
        follow(visit, pass);
        if (!settle(fresh, nullptr)) return false;
    } else if (follow(visit, pass)) {
        if (!settle(visit.job, before.job >= frozen_ ? row(before.job) + before.step : nullptr)) return false;
    }
    return is_duplex_ || sheets_->has_simple_loop() || defer_others();
}

bool Window::leave() {
    if (leaves_by_pass() && !take(passes_ - 1)) return false;
    if (left_++ < entered_) return true;
    append_row();
    return settle(entered_++, nullptr);
}

// Without this, a pass that is overdue would show only when it is taken, and a search would fill up with such windows.
bool Window::defer_others() {
    const Time free = now() + sheets_->processing(last_);
    Job from = entered_;
    for (int pass = 0; pass < passes_; ++pass) {
        const Visit next{upcoming(pass), sheets_->line().passes[pass]};
        if (next.job >= entered_ || start(next) >= free) continue;
        row(next.job)[next.step] = free;
        from = std::min(from, next.job);
    }
    return from == entered_ || settle(from, row(last_.job) + last_.step);
}

// The times were consistent before the new edge, so only a positive cycle can delay its source. A new sheet brings many
// edges, but only links lead back from it; there the bound of Bellman and Ford decides.
bool Window::settle(Job from, const Time* source) {
    const Time source_start = source != nullptr ? *source : 0;
    Job newest = from;
    for (Job sweeps_left = ((entered_ - frozen_) * steps_) + 1; sweeps_left > 0; --sweeps_left) {
        Job again = entered_;
        if (!(is_printer_ ? sweep_printer(from, newest, again) : sweep(from, again))) return false;
        if (source != nullptr && *source != source_start) return false;
        if (again == entered_) return true;
        from = again;
    }
    return false;
}

/// Relaxes the edges of the sheets from `from` on. `again` becomes the first sheet that an edge against that direction
/// has delayed.
bool Window::sweep(Job from, Job& again) {
    const Line& line = sheets_->line();
    const int steps = steps_;
    const int stride = stride_;
    const Time* lags = sheets_->lags(from);
    Time* cells = row(from);
    for (Job job = from; job < entered_; ++job, cells += stride, lags += 3 * steps) {
        const SheetType& type = line.types[sheets_->type(job)];
        Time time = 0;
        for (int step = 0; step < steps; ++step) {
            cells[step] = std::max(cells[step], cells[step - stride] + lags[3 * step]);
            if (type.visits(step)) time = cells[step] = std::max(cells[step], time + lags[(3 * step) + 1]);
        }
        time = 0;
        for (int step = steps - 1; step >= 0; --step) {
            if (type.visits(step)) time = cells[step] = std::max(cells[step], time + lags[(3 * step) + 2]);
        }
        const Time* edge = cells + steps;
        for (const int step : line.passes) {
            const Time next = *edge++;
            const Time lag = *edge++;
            if (next == capped) {
                if (cells[step] > lag) return false;
            } else if (cells[step] + lag > cells[next]) {
                cells[next] = cells[step] + lag;
                if (next < stride) again = std::min(again, job - ((stride - 1 - next) / stride));
            }
        }
        if (sheets_->has_links() && !relax_links(job, again)) return false;
    }
    return true;
}

/// sweep() for a duplex line of four steps without links, which the compiler unrolls. It ends where the delay has died
/// out. `newest` is the last sheet that was delayed since the last sweep, and becomes that for the next.
bool Window::sweep_printer(Job from, Job& newest, Job& again) {
    constexpr int steps = 4;
    constexpr int stride = steps + duplex_cells;
    const int first = sheets_->line().passes[0];
    const int second = sheets_->line().passes[1];
    const Job end = entered_;
    Job until = std::exchange(newest, from) + 1;
    const Time* lags = sheets_->lags(from);
    Time* cells = row(from);
    std::array<Time, steps> times;
#pragma GCC unroll 4
    for (int step = 0; step < steps; ++step) times[step] = cells[step - stride];

    for (Job job = from; job < end && job <= until; ++job, cells += stride, lags += 3 * steps) {
#pragma GCC unroll 4
        for (int step = 0; step < steps; ++step) times[step] = std::max(cells[step], times[step] + lags[3 * step]);
#pragma GCC unroll 4
        for (int step = 1; step < steps; ++step)
            times[step] = std::max(times[step], times[step - 1] + lags[(3 * step) + 1]);
#pragma GCC unroll 4
        for (int step = steps - 2; step >= 0; --step)
            times[step] = std::max(times[step], times[step + 1] + lags[(3 * step) + 2]);
        Time delay = 0;
#pragma GCC unroll 4
        for (int step = 0; step < steps; ++step) delay |= times[step] ^ std::exchange(cells[step], times[step]);
        if (delay != 0) until = std::max(until, job + 1);

        const Time* edges = cells + steps;
        if (const Time next = edges[second_next]; cells[second] + edges[second_lag] > cells[next]) {
            cells[next] = cells[second] + edges[second_lag];
            until = std::max(until, job + (next / stride) + 1);
        }
        if (const Time next = edges[first_next]; next == capped) {
            if (cells[first] > edges[first_lag]) return false;
        } else if (const Time earliest = cells[first] + edges[first_lag]; earliest > cells[next]) {
            cells[next] = earliest;
            if (next >= stride) {
                until = std::max(until, job + 2);
                continue;
            }
            const Job delayed = job + ((next - second) / stride);
            again = std::min(again, delayed);
            newest = std::max(newest, delayed);
        }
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

void Window::freeze() {
    const Job job = frozen_++;
    Time* starts = row(job);
    // On a duplex line, only its second pass can follow a later sheet, and only the first pass of that.
    const int passes = is_duplex_ ? std::min(passes_, 1) : passes_;
    for (Time distance = stride_, end = (entered_ - job) * stride_; distance < end; distance += stride_) {
        for (int pass = 0; pass < passes; ++pass) {
            Time* edge = starts + distance + steps_ + (2 * pass);
            const Time step = edge[0] + distance;
            if (step >= steps_) continue;
            edge[0] = capped;
            edge[1] = starts[step] - edge[1];
            if (is_duplex_) return;
        }
    }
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
    const Visit entry{upcoming(0), sheets_->line().first_pass()};
    std::array<Time, most_steps> times;
    const Time* before = starts(entered_ - 1);
    for (Job job = entered_; job <= entry.job; ++job, before = times.data()) {
        const Time* lags = sheets_->lags(job);
        Time time = 0;
        for (int step = 0; step <= entry.step; ++step) {
            times[step] = before[step] + lags[3 * step];
            if (is_duplex_ || sheets_->visits({job, step}))
                time = times[step] = std::max(times[step], time + lags[(3 * step) + 1]);
        }
    }
    const Time arrival = entry.job < entered_ ? start(entry) : before[entry.step];
    if (last_.job < 0) return arrival;
    const Time setup = sheets_->pass_setup(last_, last_type_, entry, sheets_->type(entry.job));
    return std::max(arrival, now() + work_ - work_before_last_ + setup);
}

Time Window::end() const {
    Time end = 0;
    for (int step = 0; step < steps_; ++step)
        end = std::max(end, start({entered_ - 1, step}) + sheets_->held({entered_ - 1, step}));
    return end;
}

}  // namespace shoplab::fms
