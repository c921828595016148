#pragma once

#include "problems/fms/request.hpp"

namespace shoplab::fms {

/// The sheets that a search knows of, with the lags between their begin times laid out for Window. Sheets are added at
/// the end and forgotten at the front, so a stream needs no more memory than a short request.
class Sheets {
public:
    struct Rules {
        /// Keep the set-up between two second passes even if first passes come between them. The loop can then always
        /// be emptied, so a search never meets a dead end. It excludes no schedule if setups_are_metric(), and applies
        /// only if the line has_simple_loop().
        bool can_empty = true;
        /// Where deadlines do not bound the loop, let it fill to 128 sheets or twice its travel time, and no further.
        bool limit_loop = true;
        bool heed_links = true;
    };

    /// For a stream.
    Sheets(const Line& line, Rules rules) : Sheets{line, nullptr, rules} {}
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

    bool visits(Visit visit) const { return is_duplex_ || line_.types[type(visit.job)].visits(visit.step); }
    /// The first sheet from that of `visit` on that takes its step, or count().
    Job next_visitor(Visit visit) const;
    bool is_duplex() const { return is_duplex_; }
    /// Two passes at most, of which a sheet may skip only the first.
    bool has_simple_loop() const { return is_regular_ && line_.pass_count() <= 2; }
    /// True if Rules::can_empty can make times later than the interleaving needs.
    bool holds_back() const { return rules_.can_empty && has_simple_loop() && line_.has_loop() && !metric_; }

    /// Three lags for each step: from that step of the sheet before, from the step that the sheet visited before, and
    /// back from the one that it visits next. A step that is skipped stands for the latest sheet that took it, so its
    /// first lag is 0.
    const Time* lags(Job job) const { return &lags_[(job - first_) * 3 * steps_]; }
    /// The processing time of the latest sheet up to `visit` that takes its step, or 0.
    Time held(Visit visit) const { return columns_[((visit.job - first_) * steps_) + visit.step].held; }

    /// The set-up if the pass `to` directly follows `from`, whose sheet may be forgotten.
    Time pass_setup(Visit from, int from_type, Visit to, int to_type) const {
        if (unlike_setup_ < 0) return setup(from, from_type, to);
        return from_type != to_type ? unlike_setup_ : line_.default_setup;
    }

    /// True if no pass between two others is known to shorten the time from the one to the other. If a second pass
    /// then cannot wait for one first pass, it cannot wait for two.
    bool setups_are_metric() const { return metric_; }

    /// The most that a type needs from its first pass to its last.
    Time longest_loop() const { return longest_loop_; }

    bool has_links() const { return has_links_; }
    std::span<const Link> links(Job job) const { return request_->links(job); }
    Job link_span() const { return has_links_ ? request_->link_span() : 0; }

    /// The purge of the paper's section 4.3: the first sheet from which on no pass can come before the last pass of
    /// `job`, or count() if none of the known ones is excluded. `job` may not decrease from call to call.
    Job reach(Job job);

private:
    /// One step of one sheet.
    struct Column {
        Time sum = 0;  ///< The least time since that step of the first sheet.
        Time held = 0;
        Job next = never;  ///< The first known sheet from this one on that takes the step.
    };
    struct Visitor {
        Job job = -1;
        int type = 0;
    };

    Sheets(const Line& line, const Request* request, Rules rules);

    void measure_types();
    Time setup(Visit from, int from_type, Visit to) const;
    bool can_share_loop(Job job, Job later) const;

    const Line& line_;
    const Request* request_;
    Rules rules_;
    int steps_;
    bool own_setups_;
    bool has_links_;
    bool metric_;
    bool is_duplex_;
    bool is_regular_;
    Time unlike_setup_ = -1;  ///< On the re-entrant machine, if that is all there is to know of its set-ups.
    Time longest_loop_ = 0;
    Job first_ = 0;
    Job reach_ = 0;
    std::vector<int> types_;
    std::vector<Time> lags_;
    std::vector<Column> columns_;
    std::vector<Visitor> latest_;  ///< By step.
    /// By type and step: the least time from its last pass to the step, and from the step to the end of its first pass.
    /// They are negative where they run against the route, and -never where nothing bounds them. The last row of
    /// `to_first_` holds for any type.
    std::vector<Time> from_last_;
    std::vector<Time> to_first_;
    std::vector<Time> loop_times_;  ///< By type: the least time from its first pass to its last, or -1 if it has none.
};

}  // namespace shoplab::fms
