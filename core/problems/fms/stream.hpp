#pragma once

#include <deque>
#include <functional>

#include "problems/fms/checker.hpp"
#include "problems/fms/frontier.hpp"
#include "problems/fms/retimer.hpp"

namespace shoplab::fms {

/// Schedules sheets as they come, in memory that does not depend on their number.
class Stream {
public:
    /// Receives each sheet's begin times once, in order, when they are final and have been checked. The entry
    /// of a step that the sheet skips means nothing.
    using Receiver = std::function<void(Job job, int type, std::span<const Time> starts)>;

    /// Once `lookahead` sheets wait for their times, the oldest gets them, whatever later sheets would have changed.
    /// Throws NoSchedule if a type of sheet cannot pass the line alone.
    Stream(const Line& line, std::unique_ptr<Strategy> strategy, Job lookahead, Receiver receiver);

    /// Throws InputError, and changes nothing, if the times could grow too large.
    void add(int type);
    /// Empties the loop, and passes on all sheets so far. More may follow.
    void flush();

    const DecisionLimit& limit() const { return frontier_.limit(); }

private:
    void decide();
    /// Passes on the oldest waiting sheets whose times are final.
    void release();
    void send(std::span<const Time> starts);
    void require_no_faults() const;

    Job lookahead_;
    Receiver receiver_;
    Frontier frontier_;
    std::optional<Retimer> retimer_;
    SheetChecker checker_;
    std::deque<int> waiting_;  ///< The types of the sheets that have no final times yet.
    Job agreed_ = 0;           ///< The sheets that the search is done with.
    Job released_ = 0;
    std::vector<Time> longest_;  ///< Line::longest_stays().
    Time horizon_ = 0;
};

}  // namespace shoplab::fms
