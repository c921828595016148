#include "engine/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>

#include "base/clock.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "plan/workload.hpp"

namespace shoplab {

Progress::Progress(const Plan& plan, const Backlog& backlog, int concurrency)
    : plan_{plan},
      work_(plan.entries.size()),
      total_{backlog.size()},
      stored_{total_ - backlog.missing},
      concurrency_{concurrency},
      terminal_{isatty(STDERR_FILENO) != 0},
      started_{wall_clock()},
      next_show_{started_ + (terminal_ ? 0.2 : 10)},
      last_finish_{started_} {
    for (std::size_t index = 0; index < plan.size(); ++index) {
        if (backlog.done[index]) continue;
        const Slot slot = plan.slot(index);
        Work& work = work_[plan.configurations[slot.configuration].entry];
        work.left += nominal_work(plan, slot);
        work.timed = plan.budget(slot).is_timed() && !plan.budget(slot).iterations;
    }
}

void Progress::count(std::size_t index, const Outcome& outcome) {
    const Slot slot = plan_.slot(index);
    Work& work = work_[plan_.configurations[slot.configuration].entry];
    work.left -= nominal_work(plan_, slot);
    work.done += nominal_work(plan_, slot);
    work.seconds += outcome.wall_seconds;
    ++finished_;
    last_finish_ = wall_clock();
    failed_ += outcome.ok() ? 0 : 1;
}

std::string Progress::describe(double now) const {
    double left = 0;
    double spent = 0;
    for (const Work& work : work_) {
        left += work.done > 0 ? work.left * work.seconds / work.done : work.timed ? work.left : 0;
        spent += work.seconds;
    }
    // Once many runs are in, the observed pace also covers loading, checking and storing.
    const bool settled = finished_ >= std::size_t{20} * concurrency_ && spent > 0;
    left = settled ? left * (last_finish_ - started_) / spent : left / concurrency_;
    left -= now - last_finish_;

    std::string text = fmt::format("{} of {} runs", stored_ + finished_, total_);
    if (failed_ > 0) text += fmt::format(", {} failed", failed_);
    text += ", " + format_duration(now - started_);
    return left > 0 ? text + fmt::format(", about {} left", format_duration(left)) : text;
}

void Progress::show() {
    const double now = wall_clock();
    if (now < next_show_) return;
    next_show_ = now + (terminal_ ? 0.2 : std::clamp(now - started_, 10.0, 600.0));
    if (!terminal_) return log_info(describe(now));

    constexpr std::size_t bar_width = 24;
    winsize window{};
    const std::size_t columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1 ? window.ws_col : 80;
    const std::string bar(bar_width * (stored_ + finished_) / std::max<std::size_t>(total_, 1), '#');
    const std::string line = fmt::format("[{:.<{}}] {}", bar, bar_width, describe(now));
    show_passing_line(line.substr(0, columns - 1));
}

}  // namespace shoplab
