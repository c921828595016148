#pragma once

#include <array>
#include <optional>

#include "problems/flowshop/instance.hpp"
#include "search/lanes.hpp"
#include "search/orders/job_costs.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// The parameters of the flow beam's rank. The weights are logarithms.
struct FlowGuide {
    enum Part {
        idle_first,  ///< The weight of idle time at the first level, and at the last.
        idle_last,
        tilt_first,  ///< How much more that is on the last machine than on the first.
        tilt_last,
        load_bias,  ///< How much more it is on a machine with more load.
        work_tilt,  ///< The same two for the work by which jobs are sorted.
        work_bias,
        lag,     ///< The weight of a job's completion beyond the mean of the machines' fronts.
        want,    ///< The weight of idle time to come, where a machine is free soon after the one before it.
        margin,  ///< What counts as soon, in mean processing times.
        want_tilt,
        parts
    };
    using Values = std::vector<double>;

    /// Where the tuning starts, and its first steps.
    static Values usual();
    static Values steps();
};

/// A forward beam search for the flow time of a permutation flow shop, after Libralesso, Focke, Secardin and Jost
/// (2022).
///
/// Were no machine ever idle, the best order would be by rising work for each unit of weight. A node is ranked by what
/// its jobs lose against that order, and by its idle time, which delays all jobs that are left. Ranks are floats, and
/// the sequence that a pass returns must be costed anew.
class FlowBeam {
public:
    /// Jobs are taken in blocks of this many, whatever a vector holds.
    static constexpr int block = 16;

    struct Child {
        float rank;
        float loss;  ///< The part of the rank that its own children inherit.
        int parent;
        int job;  ///< In sorted order.
    };

    /// What the kernel reads and writes. Lists by job are padded to whole blocks.
    struct Query {
        int machines = 0;
        int size = 0;
        const float* times = nullptr;  ///< By block, machine and job.
        const float* weights = nullptr;
        const float* works = nullptr;
        const float* releases = nullptr;
        const float* idle_prices = nullptr;  ///< By machine.
        const float* want_prices = nullptr;
        float lag_price = 0;
        float margin = 0;

        int parent = 0;
        float loss = 0;
        float origin = 0;  ///< When the first machine is free. The front counts from then.
        const float* front = nullptr;
        float mean_front = 0;
        const float* regrets = nullptr;  ///< What each job would lose by coming next; infinite if it is placed.
        float most_regret = 0;
        float most_rank = 0;
    };

    FlowBeam(const FlowShop& shop, const sequencing::JobCosts& costs, Run& run);

    std::int64_t bytes_per_width() const;
    /// Of the last pass.
    double work() const { return work_; }

    /// The best sequence of one pass, or nothing if time ran out.
    std::optional<Sequence> pass(const FlowGuide::Values& guide, int width);

private:
    struct Node {
        float loss = 0;
        double origin = 0;
        double cost = 0;

        std::uint64_t key = 0;  ///< A hash of its jobs.
    };
    struct Level {
        std::vector<Node> nodes;
        std::vector<float> fronts;
        std::vector<float> regrets;
    };
    struct Step {
        int parent;
        int job;
    };

    std::vector<double> machine_shares(double tilt, double bias) const;
    void sort_jobs(const FlowGuide::Values& guide);
    void set_prices(const FlowGuide::Values& guide, int depth);
    bool find_children(std::size_t count);
    void grow(std::size_t width, bool is_last);
    bool is_new(std::uint64_t key);

    const FlowShop& shop_;
    const sequencing::JobCosts& costs_;
    Run& run_;
    int machines_;
    int size_;
    double unit_;                ///< The mean processing time, which the floats count in.
    std::vector<double> loads_;  ///< By machine, over their mean.
    Sequence sorted_;
    std::vector<float> times_;
    std::vector<float> weights_;
    std::vector<float> works_;
    std::vector<float> releases_;
    std::vector<float> idle_prices_;
    std::vector<float> want_prices_;
    std::vector<double> work_shares_;
    Query query_;
    Level level_;
    Level next_;
    std::vector<Child> children_;
    float least_extra_ = 0;  ///< Of the last level's nodes: the least rank beyond the parent's loss and the regret.
    std::vector<std::uint64_t> seen_;
    std::vector<Step> steps_;
    std::vector<std::size_t> level_starts_;
    double work_ = 0;
};

/// Writes the children of a node that pass the query's limits, by job, and returns their end. Adds the blocks that it
/// had to look into to `blocks`.
FlowBeam::Child* rank_children(const FlowBeam::Query& query, FlowBeam::Child* children, int& blocks);

/// The regrets after `job` is placed.
void pass_on_regrets(const FlowBeam::Query& query, const float* regrets, int job, float* after);

}  // namespace shoplab::flowshop
