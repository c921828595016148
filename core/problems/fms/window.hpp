#pragma once

#include "problems/fms/sheets.hpp"

namespace shoplab::fms {

/// The open end of a partial solution: the earliest begin times of the sheets that can still move, which is the
/// paper's bounded horizon. The sequence on the re-entrant machine grows by enter() and leave(). Sheets in the loop
/// have times for all their steps, as if the loop were emptied now.
class Window {
public:
    Window() = default;
    explicit Window(const Sheets& sheets);

    /// Copies what is still needed of `other`, into the memory that this window has.
    void assign(const Window& other);

    /// How many sheets have had their first pass, have had their second, and can no longer move.
    Job entered() const { return entered_; }
    Job left() const { return left_; }
    Job frozen() const { return frozen_; }

    /// Append the next first pass, and the next second pass. They return false, and spoil the window, if no begin
    /// times exist that leave the frozen sheets where they are.
    bool enter();
    bool leave();

    /// Fixes the oldest sheet that can still move, which must have left. Returns how many first passes precede its
    /// second, or 0 if that directly follows another second pass. Its starts() stay until the next call.
    Job freeze();

    /// For lower bounds: drops the oldest sheet, and takes the earlier of each time here and in `other`, which must
    /// end in the same pass. Both forget the sequence so far, and the times remain no later than in any completion.
    void drop_oldest();
    void merge(const Window& other);

    const Time* starts(Job job) const { return &cells_[(job - base_) * stride_]; }
    Time start(Visit visit) const { return starts(visit.job)[visit.step]; }

    /// The end of the sequence.
    Visit last_pass() const { return last_; }
    /// When the next sheet could have its first pass.
    Time next_entry() const;
    /// When the last sheet that entered is finished.
    Time end() const;

    /// The node of History that holds the newest frozen sheet, or -1. Its owner keeps the count of references.
    int history = -1;
    /// For a search that has a guide: how many of the latest passes are the guide's.
    int streak = 0;

private:
    /// A sheet's row holds its begin times and then, for each of its passes, the edge to the pass that follows: the
    /// distance from the row to that pass's cell, and the lag. If a frozen pass follows a first pass, the distance is
    /// `capped` and the lag is the latest begin time.
    enum Cell { first_next, first_lag, second_next, second_lag, edge_cells };
    static constexpr Time capped = never;

    Time* row(Job job) { return &cells_[(job - base_) * stride_]; }
    void clear_edges(Time* cells) const;
    void append_row();
    /// Makes `visit` the end of the sequence, and says whether that delays it.
    bool follow(Visit visit);

    /// Restores the longest paths after the sheet `from` was delayed. `source` is where the new edge begins.
    bool settle(Job from, const Time* source);
    template <int Steps>
    bool sweep(Job from, Job& again);
    bool relax_links(Job job, Job& again);

    const Sheets* sheets_ = nullptr;
    int steps_ = 0;
    int stride_ = 0;
    Job base_ = -1;  ///< The sheet of the first row. Before the first sheet stands a row of zeros.
    Job entered_ = 0;
    Job left_ = 0;
    Job frozen_ = 0;
    Visit last_{-1, 0};
    std::vector<Time> cells_;
};

}  // namespace shoplab::fms
