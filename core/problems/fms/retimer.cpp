#include "problems/fms/retimer.hpp"

#include <algorithm>
#include <ranges>
#include <stdexcept>

namespace shoplab::fms {
namespace {

void require_replayed(bool feasible) {
    if (!feasible) throw std::logic_error{"the stream's interleaving is infeasible when it is timed again"};
}

}  // namespace

Retimer::Retimer(const Line& line) : line_{line}, sheets_{line, {.can_empty = false}} {}

void Retimer::add(int type, std::span<const Time> starts) {
    if (given_up_) return pass_on(starts.data(), gain_);
    const bool enters = line_.types[type].visits(line_.first_pass());
    if (enters) leave_before(starts[line_.first_pass()]);
    if (enters && window_.left() == sheets_.count()) empty_loop();
    sheets_.add(type);
    waiting_.emplace_back(starts.begin(), starts.end());
    if (enters) require_replayed(window_.take(0));

    // The window's times are lower bounds and the search's upper bounds.
    const auto meets = [&](int step) {
        return !sheets_.visits({next(), step}) || window_.start({next(), step}) == waiting_.front()[step] - gain_;
    };
    while (next() < window_.left() && std::ranges::all_of(std::views::iota(0, line_.steps()), meets)) {
        pass_on(window_.starts(next()), 0);
        waiting_.pop_front();
        window_.freeze();
    }
    window_.trim();
    sheets_.forget_before(window_.frozen() - 1);
}

void Retimer::leave_before(Time time) {
    while (window_.left() < sheets_.count() && waiting_[window_.left() - next()][line_.last_pass()] < time)
        require_replayed(window_.leave());
}

void Retimer::empty_loop() {
    if (waiting_.empty()) return;
    leave_before(never);
    // Each machine's latest operation is all that later sheets depend on. A step that no sheet has taken gains 0.
    const Time* exact = window_.starts(sheets_.count() - 1);
    gain_ = never;
    for (int step = 0; step < line_.steps(); ++step) gain_ = std::min(gain_, waiting_.back()[step] - exact[step]);
    for (; !waiting_.empty(); waiting_.pop_front()) {
        pass_on(window_.starts(next()), 0);
        window_.freeze();
    }
}

void Retimer::give_up() {
    given_up_ = true;
    for (; !waiting_.empty(); waiting_.pop_front()) pass_on(waiting_.front().data(), gain_);
}

void Retimer::pass_on(const Time* starts, Time earlier_by) {
    for (Time& time : final_.emplace_back(starts, starts + line_.steps())) time -= earlier_by;
}

std::span<const Time> Retimer::take() {
    if (final_.empty()) return {};
    taken_ = std::move(final_.front());
    final_.pop_front();
    return taken_;
}

}  // namespace shoplab::fms
