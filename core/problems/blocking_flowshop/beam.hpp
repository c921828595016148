#pragma once

#include <optional>

#include "problems/blocking_flowshop/instance.hpp"
#include "search/lines/kernels.hpp"

namespace shoplab::blocking_flowshop {

/// RCP0 as a beam search: in each partial plan the shortest line takes one more job, and the plans that have lost
/// least machine time go on. Such a search would leave the awkward jobs to the end, so each job has a price, which is
/// credited to a plan that places it and is learnt from earlier passes.
class Beam {
public:
    Beam(const LaneTables& tables, Run& run);

    /// False if the times are too large to rank plans by.
    bool can_rank() const;
    /// The memory of a pass, for each unit of its width. It is freed when the pass ends.
    std::int64_t bytes_per_width() const;

    /// The best plan of one pass, or nothing if time ran out.
    std::optional<Lineup> pass(int width);

    /// Raises the prices of the jobs that the last pass placed late, and lowers those of the early ones, by up to
    /// `step` times the mean work of a job.
    void learn(double step);

private:
    struct Child {
        Time guide;
        int parent;
        int job;
    };
    /// A partial plan.
    struct Node {
        Time guide = 0;
        std::uint64_t key = 0;  ///< A hash of its jobs, and of which of them are last in their lines.
        int line = 0;           ///< The shortest.
    };
    /// The partial plans with the same number of jobs.
    struct Level {
        std::vector<Node> nodes;
        std::vector<Time> fronts;  ///< By node and line.
        std::vector<int> last;     ///< By node and line.
        std::vector<JobWord> waiting;
    };
    struct Step {
        int parent;
        std::int16_t job;
        std::int16_t line;
    };

    void set_surcharges();
    bool find_children(std::size_t width);
    bool grow(std::size_t width);
    bool is_new(std::uint64_t key);
    Lineup trace_best();

    const LaneTables& tables_;
    const LineShop& factory_;
    Run& run_;
    Kernels kernels_;
    std::size_t lines_;
    std::size_t row_;
    std::size_t clock_interval_;
    std::vector<double> prices_;
    Level level_;
    Level next_;
    std::vector<Child> children_;
    std::vector<std::uint64_t> seen_;
    std::vector<Step> steps_;                ///< How each node of each level came about.
    std::vector<std::size_t> level_starts_;  ///< In steps_.
    Sequence order_;                         ///< In which the last pass placed the jobs.
};

}  // namespace shoplab::blocking_flowshop
