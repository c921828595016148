#pragma once

#include <memory>

#include "problems/fms/history.hpp"
#include "problems/fms/window.hpp"

namespace shoplab::fms {

/// Spare windows, so that a search stops allocating once it is under way.
class WindowPool {
public:
    Window copy(const Window& window) {
        Window copy;
        if (!spare_.empty()) {
            copy = std::move(spare_.back());
            spare_.pop_back();
        }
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

/// How a search places one more second pass.
class Strategy {
public:
    virtual ~Strategy() = default;

    /// How many sheets stay free to move after their second pass is placed.
    virtual Job look_back() const { return 0; }

    /// Fills `children` with copies of `parents` in which one more sheet has left, and at most `reach` have entered.
    /// It may change the parents and take them away.
    virtual void expand(const Sheets& sheets, Job reach, std::vector<Window>& parents, std::vector<Window>& children,
                        WindowPool& pool) = 0;
};

/// The partial solutions of a search that places the second passes in order: the outline of the paper's Algorithms 1
/// and 7. It serves whole requests and streams alike.
class Frontier {
public:
    /// A stream needs `keep_starts`; an interleaving can be had without.
    Frontier(Sheets sheets, std::unique_ptr<Strategy> strategy, bool keep_starts);
    Frontier(const Frontier&) = delete;
    Frontier& operator=(const Frontier&) = delete;

    Sheets& sheets() { return sheets_; }
    Job decided() const { return decided_; }
    Job frozen() const { return windows_.front().frozen(); }

    /// Whether further sheets could not change the next decision.
    bool is_ready() { return decided_ < sheets_.count() && sheets_.reach(decided_) < sheets_.count(); }
    /// Places the next second pass, as if no further sheets were to come. False, and the end of the search, if no
    /// option is feasible.
    bool decide();
    /// Freezes one more of the decided sheets.
    void freeze();
    /// When all sheets are decided: keeps the solution that ends first, and freezes all of it.
    void finish();

    /// Of a finished search that has not been asked for any starts.
    Encoding interleaving() const;

    /// The begin times of a frozen sheet if all partial solutions have the same, and otherwise none. With `insist`,
    /// the most promising solution decides, and those that differ from it are given up. Sheets are asked for in order.
    std::span<const Time> final_starts(Job job, bool insist);

private:
    template <class Condition>
    void keep_if(Condition condition);
    const Window& most_promising() const;

    Sheets sheets_;
    std::unique_ptr<Strategy> strategy_;
    History history_;
    WindowPool pool_;
    std::vector<Window> windows_;
    std::vector<Window> children_;
    std::vector<int> held_;
    Job decided_ = 0;
};

}  // namespace shoplab::fms
