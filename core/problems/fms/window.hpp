#pragma once

#include "problems/fms/sheets.hpp"

namespace shoplab::fms {

/// All of a Window but its rows, so that it is copied in one piece.
class WindowState {
public:
    /// The node of History that holds the newest frozen sheet, or -1. Its owner keeps the count of references.
    int history = -1;
    /// For a search that has a guide: how many of the latest passes are the guide's.
    Job streak = 0;

protected:
    const Sheets* sheets_ = nullptr;
    int steps_ = 0;
    int passes_ = 0;
    int stride_ = 0;
    bool is_duplex_ = false;
    bool is_printer_ = false;  ///< Duplex with four steps and a loop, and without links.
    Job base_ = -1;            ///< The sheet of the first row. Before the first sheet stands a row of zeros.
    Job entered_ = 0;
    Job left_ = 0;
    Job frozen_ = 0;
    Job placed_ = 0;
    Job level_ = 0;
    Visit last_{-1, 0};
    int last_number_ = 0;  ///< Which pass that is.
    int last_type_ = 0;
    Time work_before_last_ = 0;
    Time work_ = 0;
};

/// The open end of a partial solution: the earliest begin times of the sheets that can still move, which is the
/// paper's bounded horizon. The sequence on the re-entrant machine grows at its end. Sheets in the loop have times for
/// all their steps, which are the earliest in any completion. Passes are counted from 0.
class Window : public WindowState {
public:
    Window() = default;
    explicit Window(const Sheets& sheets);

    /// Copies what is still needed of `other`, into the memory that this window has.
    void assign(const Window& other);

    /// Drops what is no longer needed, in a window that is never copied.
    void trim();

    /// How many sheets have times, have left, and can no longer move.
    Job entered() const { return entered_; }
    Job left() const { return left_; }
    Job frozen() const { return frozen_; }
    /// How many operations the sequence has, and how many of them are not the route's last pass.
    Job placed() const { return placed_; }
    Job level() const { return level_; }

    /// The first sheet that has yet to take `pass`, or the number of sheets.
    Job upcoming(int pass) const {
        const Job job = std::max(done()[pass], left_);
        return is_duplex_ ? job : sheets_->next_visitor({job, sheets_->line().passes[pass]});
    }
    /// Whether a sheet below `reach` is ready for `pass`.
    bool can_take(int pass, Job reach) const {
        const Job job = upcoming(pass);
        return job < reach && has_taken_before(job, pass);
    }
    /// Whether the oldest sheet that has not left lacks no pass but the route's last.
    bool can_leave() const { return has_taken_before(left_, passes_ - 1); }
    /// Whether it lacks that one.
    bool leaves_by_pass() const { return passes_ > 0 && done()[passes_ - 1] <= left_ && visits(left_, passes_ - 1); }

    /// take() appends a pass. leave() appends the oldest sheet's last pass, if it lacks that, and counts it as gone.
    /// They return false, and spoil the window, if no begin times exist that leave the frozen sheets where they are.
    bool take(int pass);
    bool leave();

    /// Fixes the oldest sheet that can still move, which must have left. Its starts() stay until the next call.
    void freeze();

    /// For lower bounds: drops the oldest sheet, and takes the earlier of each time here and in `other`, which must
    /// have the same passes and end in the same one. Both forget the sequence so far, and the times remain no later
    /// than in any completion.
    void drop_oldest();
    void merge(const Window& other);

    /// A step that is skipped has the time of the latest sheet that took it.
    const Time* starts(Job job) const { return &cells_[(job - base_) * stride_]; }
    Time start(Visit visit) const { return starts(visit.job)[visit.step]; }

    /// The end of the sequence, and when that begins.
    Visit last_pass() const { return last_; }
    Time now() const { return start({std::max(last_.job, frozen_ - 1), last_.step}); }
    /// The processing time of the sequence before its last pass.
    Time work_before_last() const { return work_before_last_; }
    /// When the next first pass could begin. There must be one.
    Time next_entry() const;
    /// When all sheets that have times are finished.
    Time end() const;

private:
    /// A sheet's row holds its begin times and then, for each pass, the edge to the pass that follows: the distance
    /// from the row to that pass's cell, and the lag. If that pass is frozen, the distance is `capped` and the lag is
    /// the latest begin time.
    enum Cell { first_next, first_lag, second_next, second_lag, duplex_cells };
    static constexpr Time capped = never;

    Time* row(Job job) { return &cells_[(job - base_) * stride_]; }
    /// By pass: one more than the latest sheet that took it. They follow the rows, so that one copy takes both.
    const Time* done() const { return cells_.data() + cells_.size() - passes_; }
    bool visits(Job job, int pass) const { return is_duplex_ || sheets_->visits({job, sheets_->line().passes[pass]}); }
    bool has_taken_before(Job job, int pass) const {
        for (int earlier = 0; earlier < pass; ++earlier) {
            if (done()[earlier] <= job && visits(job, earlier)) return false;
        }
        return true;
    }
    void clear_edges(Time* cells) const;
    void append_row();
    /// Makes `visit` the end of the sequence, and says whether that delays it.
    bool follow(Visit visit, int pass);
    /// Moves the passes that are still to come behind the end of the sequence.
    bool defer_others();

    /// Restores the longest paths after the sheet `from` was delayed. `source` is where the new edge begins.
    bool settle(Job from, const Time* source);
    bool sweep_printer(Job from, Job& newest, Job& again);
    bool sweep(Job from, Job& again);
    bool relax_links(Job job, Job& again);

    std::vector<Time> cells_;
};

}  // namespace shoplab::fms
