#pragma once

#include <span>
#include <unordered_map>

#include "model/instance.hpp"
#include "problems/fms/line.hpp"

namespace shoplab::fms {

inline constexpr int most_jobs = 1'000'000;

/// start(to) >= start(from) + lag.
struct Link {
    Visit from;
    Visit to;
    Time lag = 0;
};

/// A line and the sheets to be made on it.
///
/// The encoding is an interleaving, as interleaving.hpp has it. Every operation begins as early as that allows.
class Request final : public Instance {
public:
    Request(Line line, std::vector<int> types, std::vector<Constraint> constraints = {});

    const Line& line() const { return line_; }
    /// The type of each job.
    const std::vector<int>& types() const { return types_; }
    const SheetType& type_of(Job job) const { return line_.types[types_[job]]; }
    const std::vector<Constraint>& constraints() const { return constraints_; }

    Time processing(Visit visit) const { return type_of(visit.job).processing[visit.step]; }
    /// The set-up when `to` directly follows `from` on their machine.
    Time setup(Visit from, Visit to) const;
    bool has_own_setups() const { return !setups_.empty(); }

    /// The travel and deadline constraints that begin or end at `job`.
    std::span<const Link> links(Job job) const { return links_.empty() ? std::span<const Link>{} : links_[job]; }
    bool has_links() const { return !links_.empty(); }
    /// The greatest distance between the two jobs of a link.
    Job link_span() const { return link_span_; }

    /// Constraints that no interleaving can meet together, in words; or "".
    const std::string& conflict() const;

    Node to_node() const override;
    std::vector<std::string> job_families() const override;
    /// Throws NoSchedule if the interleaving is infeasible.
    Schedule decode(const Encoding& encoding) const override;
    /// Sheets cannot be reordered, so this takes their own order only, and sends them through the loop one by one.
    Encoding encode_order(const std::vector<int>& order) const override;
    /// The sheets keep their order, which says nothing of how their passes interleave.
    JobOrder order_of(const Encoding& encoding) const override;
    std::vector<std::string> check(const Schedule& schedule) const override;

private:
    Cost compute_lower_bound() const override;
    std::int64_t key(Visit from, Visit to) const;

    Line line_;
    std::vector<int> types_;
    std::vector<Constraint> constraints_;
    std::unordered_map<std::int64_t, Time> setups_;
    std::vector<std::vector<Link>> links_;
    Job link_span_ = 0;
    mutable std::once_flag conflict_once_;
    mutable std::string conflict_;
};

/// "J3".
inline std::string job_name(Job job) { return "J" + std::to_string(job + 1); }

}  // namespace shoplab::fms
