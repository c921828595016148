#pragma once

#include "problems/fms/request.hpp"

namespace shoplab::fms {

/// The sheets that a search knows of, with the lags between their begin times laid out for Window. Sheets are added at
/// the end and forgotten at the front, so a stream needs no more memory than a short request.
class Sheets {
public:
    struct Rules {
        /// Keep the set-up between two second passes even if first passes come between them. The loop can then always
        /// be emptied, so a search never meets a dead end. It excludes no schedule if setups_are_metric().
        bool can_empty = true;
        /// Where deadlines do not bound the loop, let it fill to 128 sheets or twice its travel time, and no further.
        bool limit_loop = true;
        bool heed_links = true;
    };

    /// For a stream.
    explicit Sheets(const Line& line) : Sheets{line, nullptr, {}} {}
    /// The sheets that are added must be those of the request.
    Sheets(const Request& request, Rules rules) : Sheets{request.line(), &request, rules} {}

    const Line& line() const { return line_; }
    Job count() const { return first_ + std::ssize(types_); }
    void add(int type);
    /// Adds what is missing of the request.
    void add_all();
    void forget_before(Job job);

    int type(Job job) const { return types_[job - first_]; }
    Time processing(Visit visit) const { return line_.types[type(visit.job)].processing[visit.step]; }

    /// Three lags for each step: from that step of the sheet before, from the step before, and back from the next.
    const Time* lags(Job job) const { return &lags_[(job - first_) * 3 * steps_]; }

    /// From the start of `from` to that of `to`, if that directly follows it on their machine.
    Time gap(Visit from, Visit to) const {
        return processing(from) +
               (own_setups_ ? request_->setup(from, to) : line_.setup(to.step, type(from.job), type(to.job)));
    }

    /// True if no pass between two others is known to shorten the time from the one to the other. If a second pass
    /// then cannot wait for one first pass, it cannot wait for two.
    bool setups_are_metric() const { return metric_; }

    bool has_links() const { return has_links_; }
    std::span<const Link> links(Job job) const { return request_->links(job); }
    Job link_span() const { return has_links_ ? request_->link_span() : 0; }

    /// The purge of the paper's section 4.3: the first sheet whose first pass cannot come before the second pass of
    /// `job`, or count() if none of the known ones is excluded. `job` may not decrease from call to call.
    Job reach(Job job);

private:
    Sheets(const Line& line, const Request* request, Rules rules);

    bool can_share_loop(Job job, Job later) const;

    const Line& line_;
    const Request* request_;
    Rules rules_;
    int steps_;
    bool own_setups_;
    bool has_links_;
    bool metric_;
    Job first_ = 0;
    Job reach_ = 0;
    std::vector<int> types_;
    std::vector<Time> lags_;
    std::vector<Time> sums_;  ///< By sheet and step: the least time since that step of the first sheet.
    /// By type and step: the least time from the second pass to the step, and from the step to the end of the first
    /// pass. They are negative where they run against the route, and -never where no deadline bounds them.
    std::vector<Time> from_second_;
    std::vector<Time> to_first_;
};

}  // namespace shoplab::fms
