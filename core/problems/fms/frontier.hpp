#pragma once

#include <memory>
#include <optional>

#include "problems/fms/decision_limit.hpp"
#include "problems/fms/history.hpp"
#include "problems/fms/window.hpp"

namespace shoplab::fms {

/// Spare windows, so that a search stops allocating once it is under way.
class WindowPool {
public:
    /// With any content.
    Window spare() {
        if (spare_.empty()) return {};
        Window window = std::move(spare_.back());
        spare_.pop_back();
        return window;
    }
    Window copy(const Window& window) {
        Window copy = spare();
        copy.assign(window);
        return copy;
    }
    void recycle(Window&& window) { spare_.push_back(std::move(window)); }
    void recycle_all(std::vector<Window>& windows) {
        for (Window& window : windows) recycle(std::move(window));
        windows.clear();
    }

private:
    std::vector<Window> spare_;
};

/// How long the re-entrant machine has stood idle or was set up. It compares solutions with unlike passes done.
inline Time lost_time(const Window& window) { return window.now() - window.work_before_last(); }

/// How a search lets one more sheet leave.
class Strategy {
public:
    virtual ~Strategy() = default;

    /// How many sheets stay free to move after they have left.
    virtual Job look_back(const Sheets& /*sheets*/) const { return 0; }

    /// Fills `children` with copies of `parents` in which one more sheet has left, and no sheet from `reach` on has
    /// had a pass. It may change the parents and take them away.
    virtual void expand(const Sheets& sheets, Job reach, std::vector<Window>& parents, std::vector<Window>& children,
                        WindowPool& pool) = 0;

    /// The solution to go by when a stream cannot wait for all to agree.
    virtual const Window& favourite(const Sheets& /*sheets*/, const std::vector<Window>& windows) const {
        return *std::ranges::min_element(windows, {}, lost_time);
    }

    DecisionLimit limit;
};

/// The partial solutions of a search that lets the sheets leave in order: the outline of the paper's Algorithms 1
/// and 7. It serves whole requests and streams alike.
///
/// With more than two passes or with links, all solutions can run into a dead end. Against that the frontier can keep
/// an escape: the latest solution whose loop could be emptied, with that done. From there, sheets can go one by one.
class Frontier {
public:
    /// It has an escape if `cautious`, and on a line that has no simple loop.
    Frontier(Sheets sheets, std::unique_ptr<Strategy> strategy, bool cautious = false);
    Frontier(const Frontier&) = delete;
    Frontier& operator=(const Frontier&) = delete;

    Sheets& sheets() { return sheets_; }
    const DecisionLimit& limit() const { return strategy_->limit; }
    Job decided() const { return decided_; }
    Job frozen() const { return windows_.front().frozen(); }

    /// Whether further sheets could not change the next decision.
    bool is_ready() {
        return decided_ < sheets_.count() && (!sheets_.line().has_loop() || sheets_.reach(decided_) < sheets_.count());
    }
    /// Lets the next sheet leave, as if no further sheets were to come. If no option is feasible it goes back to the
    /// escape, which changes decided() by any amount. False, and the end of the search, if that fails too.
    bool decide();
    /// When all sheets are decided: keeps the solution that ends first, and freezes all of it. More sheets may follow.
    void finish();

    /// Of a finished search that has not been asked for any starts.
    Encoding interleaving(const Request& request) const;

    /// The begin times of a sheet if it is frozen and all partial solutions have the same, and otherwise none. Sheets
    /// are asked for in order.
    std::span<const Time> final_starts(Job job);
    /// Makes the times of the oldest sheet that is not final so, and gives up the solutions that differ. False if no
    /// option is feasible.
    bool insist(Job job);

private:
    void freeze(Window& window);
    void freeze_all();
    void discard(Window&& window);
    template <class Condition>
    void keep_if(Condition condition);
    std::span<const Time> starts_in(const Window& window, Job job);

    /// Makes an escape of the first of the `tries` most promising solutions that allows it.
    bool renew_escape(std::size_t tries);
    /// Goes on from the escape alone, with at least `job` decided.
    bool back_off(Job job);

    Sheets sheets_;
    std::unique_ptr<Strategy> strategy_;
    History history_;
    WindowPool pool_;
    std::vector<Window> windows_;
    std::vector<Window> children_;
    std::optional<Window> escape_;
    std::vector<int> held_;
    Job decided_ = 0;
    Job backed_off_to_ = 0;  ///< Each time must get further than the last.
};

}  // namespace shoplab::fms
