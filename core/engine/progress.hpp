#pragma once

#include "base/log.hpp"
#include "engine/backlog.hpp"
#include "search/checked_run.hpp"

namespace shoplab {

/// Shows how far a campaign is, on standard error: a bar on a terminal, and else log lines that get sparser.
class Progress {
public:
    Progress(const Plan& plan, const Backlog& backlog, int concurrency);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { show_passing_line(""); }

    void count(std::size_t index, const Outcome& outcome);
    /// Draws or logs, if it is time to.
    void show();

    std::size_t finished() const { return finished_; }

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

    double started_;
    double next_show_;
    double last_finish_;
};

}  // namespace shoplab
