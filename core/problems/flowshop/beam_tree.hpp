#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "problems/flowshop/instance.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// A way to extend a node of a beam by one job.
struct BeamChild {
    float rank;  ///< Lower is better.
    int parent;
    int column;         ///< The job's column in the table of times, or its complement (~) if it goes before the suffix.
    float outlook = 0;  ///< The part of the rank that the child's own children do not inherit.

    bool backward() const { return column < 0; }
    int plain_column() const { return backward() ? ~column : column; }
};

/// What a beam over prefixes and suffixes keeps, whatever ranks its nodes: the jobs that each node has left, the best
/// children, and the way back to the root. Levels are spread over the run's threads, which changes no result.
class BeamTree {
public:
    /// Columns are padded to a multiple of this.
    static constexpr int column_group = 32;

    /// Starts at the root, with a column for each of `jobs`.
    BeamTree(Sequence jobs, int machines, int width, Run& run);

    /// The most that a tree takes for each unit of its width.
    static std::int64_t bytes_per_width(const FlowShop& shop);

    int node_count() const { return static_cast<int>(open_.size() / words_); }
    int columns() const { return column_group * words_; }
    /// By column, without the padding.
    const Sequence& jobs() const { return jobs_; }
    /// For each node, a bit per column: the jobs that it has not placed.
    const std::uint32_t* open() const { return open_.data(); }
    /// False once a child has been cut for lack of width.
    bool exhaustive() const { return exhaustive_; }

    /// Chooses the best children of the level, and of equal ranks the earlier. expand(first, last, threshold, children)
    /// appends those of the nodes from `first` to before `last` that rank below `threshold`, and returns how many there
    /// were of any rank. If time runs out, some nodes are skipped.
    template <class Expand>
    std::span<const BeamChild> choose(const Expand& expand) {
        shortlists_.resize(parts_for(node_count()));
        for (Shortlist& list : shortlists_) list.clear();
        in_slices(node_count(), [&](int part, int first, int last) {
            Shortlist& list = shortlists_[part];
            list.offered += expand(first, last, list.threshold, list.children);
            if (list.children.size() >= std::size_t{2} * width_) list.cut_to(width_);
        });
        return merge_shortlists();
    }

    /// Makes the chosen children the level, and calls make(index, child) for each. If time runs out, some are skipped.
    template <class Make>
    void descend(const Make& make) {
        const std::vector<BeamChild>& children = shortlists_.front().children;
        next_open_.resize(children.size() * words_);
        std::vector<Link>& links = links_.emplace_back(children.size());
        in_slices(static_cast<int>(children.size()), [&](int /*part*/, int first, int last) {
            for (std::ptrdiff_t index = first; index < last; ++index) {
                const BeamChild& child = children[index];
                const int column = child.plain_column();
                links[index] = {child.parent, child.backward() ? ~jobs_[column] : jobs_[column]};
                std::copy_n(&open_[static_cast<std::size_t>(child.parent) * words_], words_,
                            &next_open_[index * words_]);
                next_open_[(index * words_) + (column / 32)] &= ~(1U << (column % 32U));
                make(index, child);
            }
        });
        std::swap(open_, next_open_);
    }

    /// The nodes of a level have most of their jobs in common, and those that all have placed need no column. Drops
    /// them now and then, and returns true if the columns have changed.
    bool drop_placed_columns();

    /// The prefix and then the suffix of a node of the level.
    Sequence sequence_of(int node) const;

private:
    /// How a node came from the level above.
    struct Link {
        int parent;
        int job;  ///< Its complement if it went before the suffix.
    };
    /// The best children so far, in the order in which they came.
    struct Shortlist {
        std::vector<BeamChild> children;
        float threshold = INFINITY;
        std::size_t offered = 0;
        std::vector<float> ranks;

        void clear();
        void cut_to(std::size_t width);
    };

    int parts_for(int count) const;
    std::span<const BeamChild> merge_shortlists();

    /// Calls work(part, first, last) on consecutive slices of `count` nodes, each of well under a millisecond.
    template <class Work>
    void in_slices(int count, const Work& work) {
        const int parts = parts_for(count);
        const int per_look = std::max(1, 200'000 / (columns() * machines_));
        const int slice = std::min(per_look, std::max(1, width_ / 32));
        const auto work_on = [&](int part) {
            const auto last = static_cast<int>(std::int64_t{count} * (part + 1) / parts);
            int unseen = 0;
            for (auto first = static_cast<int>(std::int64_t{count} * part / parts); first < last; first += slice) {
                work(part, first, std::min(first + slice, last));
                unseen += slice;
                if (unseen < per_look) continue;
                if (run_.out_of_time()) return;
                unseen = 0;
            }
        };
        parts == 1 ? work_on(0) : run_.parallel(parts, work_on);
    }

    Run& run_;
    int width_;
    int machines_;
    int words_;      ///< Of 32 columns each.
    Sequence jobs_;  ///< By column.
    bool exhaustive_ = true;
    std::vector<std::uint32_t> open_;
    std::vector<std::uint32_t> next_open_;
    std::vector<std::vector<Link>> links_;  ///< By level and node.
    std::vector<Shortlist> shortlists_;
};

}  // namespace shoplab::flowshop
