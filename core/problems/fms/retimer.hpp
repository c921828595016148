#pragma once

#include <deque>

#include "problems/fms/window.hpp"

namespace shoplab::fms {

/// Turns the times of a search that Sheets::holds_back() into the earliest ones for the same interleaving, which are
/// those of `solve`. They are known when they equal the search's, or else when the loop is next empty.
class Retimer {
public:
    explicit Retimer(const Line& line);
    Retimer(const Retimer&) = delete;
    Retimer& operator=(const Retimer&) = delete;

    /// The next sheet, with the search's times.
    void add(int type, std::span<const Time> starts);
    /// No later sheet will share the loop with those so far.
    void empty_loop();
    /// From now on, sheets keep the search's times, less what has been gained so far, and do not wait.
    void give_up();

    /// The times of the next sheet if they are final, and otherwise none. They last until the next call.
    std::span<const Time> take();

private:
    Job next() const { return sheets_.count() - std::ssize(waiting_); }
    void leave_before(Time time);
    void pass_on(const Time* starts, Time earlier_by);

    const Line& line_;
    Sheets sheets_;
    Window window_{sheets_};
    std::deque<std::vector<Time>> waiting_;  ///< The search's times.
    std::deque<std::vector<Time>> final_;
    std::vector<Time> taken_;
    Time gain_ = 0;  ///< The search's times remain feasible if all that are not final move this much earlier.
    bool given_up_ = false;
};

}  // namespace shoplab::fms
