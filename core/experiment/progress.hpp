#pragma once

#include "experiment/backlog.hpp"
#include "search/checked_run.hpp"

namespace shoplab {

/// Logs a failed run, if its `number` among the failures is low.
void log_failure(const Plan& plan, std::size_t index, const Outcome& outcome, std::size_t number);

/// Shows how far a campaign is, on standard error: a bar on a terminal, and else log lines that get sparser.
class Progress {
public:
    Progress(const Plan& plan, const Backlog& backlog, int concurrency);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { clear(); }

    /// Counts a run, and logs it if it is among the first failures.
    void count(std::size_t index, const Outcome& outcome);
    /// Draws or logs, if it is time to.
    void show();
    /// Takes the bar off the screen, for other output.
    void clear();

    std::size_t finished() const { return finished_; }
    std::size_t failed() const { return failed_; }

private:
    struct Work {
        double left = 0;
        double done = 0;
        double seconds = 0;  ///< What the done work took.
        bool timed = false;
    };

    std::string describe(double now) const;

    const Plan& plan_;
    std::vector<Work> work_;  ///< By entry.
    std::size_t total_;
    std::size_t stored_;
    int concurrency_;
    std::size_t finished_ = 0;
    std::size_t failed_ = 0;
    bool terminal_;
    bool drawn_ = false;
    double started_;
    double next_show_;
    double last_finish_;
};

}  // namespace shoplab
