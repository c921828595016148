#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"
#include "search/lines/line_shop.hpp"

namespace shoplab::flowshop {

/// Jobs in the order in which they enter. While a heuristic builds it, some are missing.
using Sequence = std::vector<int>;

/// What a shop with single servers and no loop may have besides.
struct LineRules {
    int lines = 1;             ///< If there are several, this is every machine's `units`.
    std::vector<Time> setups;  ///< Empty, or by preceding job, job and step, as LineShop takes them.
    bool no_wait = false;
};

/// All jobs follow one route, which may come back to a machine. A machine may have several servers.
/// The encoding is a Sequence, or with several lines a Lineup's.
class FlowShop final : public Instance {
public:
    /// `times` has, job by job, a time for each step of `route`.
    FlowShop(Shop shop, std::vector<int> route, std::vector<Time> times, LineRules rules = {});

    const std::vector<int>& route() const { return route_; }
    int steps() const { return static_cast<int>(route_.size()); }
    int servers(int machine) const { return lines_ > 1 ? 1 : shop().machines[machine].units; }
    /// The steps of the route that are on `machine`.
    const std::vector<int>& visits(int machine) const { return visits_[machine]; }

    const std::vector<Time>& times() const { return times_; }
    const Time* times_of(int job) const { return &times_[static_cast<std::size_t>(job) * route_.size()]; }
    Time time(int job, int step) const { return times_of(job)[step]; }
    Time work(int job) const { return work_[job]; }
    Time total_work() const { return total_work_; }

    int lines() const { return lines_; }
    bool no_wait() const { return no_wait_; }
    bool has_setups() const { return line_shop_ && line_shop_->has_setups(); }
    /// Requires is_variant(). job_count() stands for the start of a line.
    Time setup(int previous, int job, int step) const { return line_shop_->setup(previous, job, step); }

    /// Single servers, each visited once.
    bool is_serial() const { return serial_; }
    /// With lines, set-ups or no-wait. Such a shop is serial.
    bool is_variant() const { return line_shop_ != nullptr; }
    /// The permutation flow shop.
    bool is_plain() const { return serial_ && !is_variant(); }
    /// The makespan, with no releases and no variant. Such shops have searches of their own in this folder; all others
    /// go through space_of().
    bool is_classic() const { return shop().objective.is_makespan() && shop().dates.releases.empty() && !is_variant(); }

    /// Of a serial shop: its machines as if jobs could wait, and lines with the same completions as the shop has.
    std::shared_ptr<const sequencing::LineShop> line_shop() const;
    std::shared_ptr<const sequencing::LineShop> searched_lines() const {
        return is_variant() ? searched_lines_ : line_shop();
    }
    /// No sequence of a classic shop has a greater makespan.
    Time longest_makespan() const { return longest_makespan_; }

    Node to_node() const override;
    std::string digest() const override;
    Schedule decode(const Encoding& encoding) const override;
    /// On several lines, each job goes to the end of the one that finishes it first.
    Encoding encode_order(const std::vector<int>& order) const override;
    JobOrder order_of(const Encoding& encoding) const override {
        return sequencing::order_of_lineup(encoding, job_count(), lines_);
    }
    std::vector<std::string> check(const Schedule& schedule) const override;

private:
    void set_rules(LineRules rules);
    Node node_without_setups() const;
    Schedule decode_lines(const Encoding& encoding) const;
    int order_lines() const override { return lines_; }
    Encoding encode_lines(const JobOrder& order) const override { return sequencing::Lineup{order}.encoding(); }
    Cost compute_lower_bound() const override;

    std::vector<int> route_;
    std::vector<Time> times_;
    std::vector<std::vector<int>> visits_;
    std::vector<Time> work_;
    Time total_work_ = 0;
    bool serial_ = true;
    int lines_ = 1;
    bool no_wait_ = false;
    std::shared_ptr<const sequencing::LineShop> line_shop_;  ///< Both are null unless it is a variant.
    std::shared_ptr<const sequencing::LineShop> searched_lines_;
    Time longest_makespan_ = 0;
};

/// The jobs by number.
Sequence all_jobs(const FlowShop& shop);

/// A sequence with its makespan.
struct Scored {
    Sequence sequence;
    Time makespan = never;

    Cost cost() const { return Cost{makespan}; }
    const Encoding& encoding() const { return sequence; }
};

}  // namespace shoplab::flowshop
