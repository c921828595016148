#pragma once

#include "problems/fms/strategies.hpp"

namespace shoplab::fms {

/// A greedy method that runs beside a beam, one decision at a time, and serves as its guide.
///
/// On a simple loop that is bhcs. On any other, a partial solution may be doomed long before a pass is overdue, and a
/// beam on its own fills up with such. There the escort lets each sheet enter where, if the loop is emptied after it,
/// that is feasible and ends first.
class Escort {
public:
    /// A sheet enters a loop that is not simple only while all passes of the sheets in the first turn take at most
    /// `load` times that turn. At 1 the loop fills evenly, and far above in bursts.
    explicit Escort(double load) : load_{load} {}

    /// Lets one more sheet leave, as the beam is about to do with `parents`.
    void advance(const Sheets& sheets, Job reach, const std::vector<Window>& parents, WindowPool& pool);

    /// Its solution, or null if it met a dead end.
    const Window* window() const { return now_.empty() ? nullptr : &now_.front(); }
    /// The level at which the latest advance began.
    Job arrival() const { return arrival_; }
    /// False if it is known that the last pass of `other` is not the escort's at that place in the sequence.
    bool may_share_last_pass(const Window& other) const;

private:
    void advance_bhcs(const Sheets& sheets, Job job, Job reach, WindowPool& pool);
    bool advance_by_entries(const Sheets& sheets, Job reach, Window& window);
    /// How many steps of the drain should come before the next sheet enters, or -1 if it should not enter yet.
    int best_wait(const Sheets& sheets, const Window& window);
    bool has_room(const Sheets& sheets, const Window& window) const;

    double load_;
    std::unique_ptr<Strategy> bhcs_ = bhcs_strategy({});
    std::vector<Window> now_;
    std::vector<Window> next_;
    Job arrival_ = 0;
    Job placed_before_ = 0;
    std::vector<Visit> passes_;  ///< Of the latest advance.
    int wait_ = -1;
    Window waiting_;
    Window trial_;
};

}  // namespace shoplab::fms
