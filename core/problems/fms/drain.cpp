#include "problems/fms/drain.hpp"

namespace shoplab::fms {

bool drain_step(const Line& line, Window& window, Job end) {
    if (window.can_leave() && !window.leaves_by_pass()) return window.leave();
    int first = -1;
    Time earliest = never;
    for (int pass = line.pass_count() - 1; pass >= 0; --pass) {
        if (!window.can_take(pass, end)) continue;
        const Visit visit{window.upcoming(pass), line.passes[pass]};
        if (visit.step == line.last_pass() && visit.job != window.left()) continue;
        const Time start = visit.job < window.entered() ? window.start(visit) : never - 1;
        if (start >= earliest) continue;
        first = pass;
        earliest = start;
    }
    return first + 1 == line.pass_count() ? window.leave() : window.take(first);
}

bool drain(const Line& line, Window& window, Job end) {
    while (window.left() < end) {
        if (!drain_step(line, window, end)) return false;
    }
    return true;
}

bool send_singly(const Line& line, Window& window, Job end) {
    while (window.left() < end) {
        if (!drain(line, window, window.left() + 1)) return false;
    }
    return true;
}

}  // namespace shoplab::fms
