#include "problems/flowshop/beam_pass.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "problems/flowshop/beam_kernel.hpp"

namespace shoplab::flowshop {
namespace {

bool fits_floats(const FlowShop& shop) { return shop.longest_makespan() < (1 << 24) - 1; }

/// The best children so far, in the order in which they came; of equal ranks, the earlier.
struct Shortlist {
    std::vector<BeamChild> children;
    float threshold = INFINITY;
    std::size_t offered = 0;
    std::vector<float> ranks;

    void cut_to(std::size_t width) {
        if (children.size() <= width) return;
        ranks.resize(children.size());
        std::ranges::transform(children, ranks.begin(), &BeamChild::rank);
        const auto last = ranks.begin() + static_cast<std::ptrdiff_t>(width) - 1;
        std::nth_element(ranks.begin(), last, ranks.end());
        threshold = *last;
        std::ptrdiff_t ties = std::count(ranks.begin(), last + 1, threshold);
        std::size_t kept = 0;
        for (const BeamChild child : children) {
            children[kept] = child;
            kept += static_cast<std::size_t>(child.rank < threshold);
            if (child.rank == threshold && ties-- > 0) ++kept;
        }
        children.resize(kept);
    }
};

template <class Real>
class Pass {
public:
    Pass(const FlowShop& shop, int width, Run& run)
        : shop_{shop}, run_{run}, width_{width}, machines_{shop.steps()}, loads_(machines_), nodes_(4 * machines_) {
        Sequence jobs(shop.job_count());
        std::iota(jobs.begin(), jobs.end(), 0);
        set_columns(std::move(jobs));
        open_.resize(words_);
        for (int job = 0; job < shop.job_count(); ++job) {
            open_[job / 32] |= 1U << (job % 32U);
            for (int machine = 0; machine < machines_; ++machine)
                loads_[machine] += static_cast<Real>(shop.time(job, machine));
        }
    }

    BeamResult run(Time incumbent, double idle_weight) {
        const int jobs = shop_.job_count();
        const double mean_time = static_cast<double>(shop_.total_work()) / static_cast<double>(shop_.times().size());
        bool exhaustive = true;
        for (int placed = 0; placed < jobs; ++placed) {
            const BeamLevel<Real> level{machines_,
                                        32 * words_,
                                        times_.data(),
                                        nodes_.data(),
                                        open_.data(),
                                        loads_.data(),
                                        static_cast<Real>(std::min(incumbent, shop_.longest_makespan() + 1)),
                                        static_cast<Real>(run_.lower_bound().ticks()),
                                        static_cast<Real>(idle_weight * mean_time)};
            select_children(level);
            const Shortlist& chosen = shortlists_.front();
            if (!chosen.children.empty()) descend(chosen.children);
            if (run_.out_of_time()) return {};
            exhaustive = exhaustive && std::cmp_less_equal(chosen.offered, width_);
            if (chosen.children.empty()) return {std::nullopt, true, exhaustive};
            if (placed % 16 == 15) drop_placed_columns();
        }
        return {best_leaf(), true, exhaustive};
    }

private:
    /// How a node came from the level above.
    struct Link {
        int parent;
        int job;  ///< Its complement if it went before the suffix.
    };

    int node_count() const { return static_cast<int>(open_.size() / words_); }

    void set_columns(Sequence jobs) {
        jobs_ = std::move(jobs);
        words_ = std::max(1, (static_cast<int>(jobs_.size()) + 31) / 32);
        times_.assign(std::size_t{32} * words_ * machines_, 0);
        for (std::size_t column = 0; column < jobs_.size(); ++column) {
            for (int machine = 0; machine < machines_; ++machine) {
                times_[(machine * 32 * words_) + column] = static_cast<Real>(shop_.time(jobs_[column], machine));
            }
        }
    }

    /// The nodes of a level have most of their jobs in common. Those that all have placed need no lanes.
    void drop_placed_columns() {
        std::vector<std::uint32_t> any(words_);
        for (auto word = open_.begin(); word != open_.end();) {
            for (std::uint32_t& bits : any) bits |= *word++;
        }
        Sequence kept;
        std::vector<int> new_column(jobs_.size());
        for (std::size_t column = 0; column < jobs_.size(); ++column) {
            new_column[column] = static_cast<int>(kept.size());
            if ((any[column / 32] >> (column % 32) & 1U) != 0) kept.push_back(jobs_[column]);
        }
        if (std::ssize(kept) > 32 * (words_ - 1 - (words_ / 16))) return;

        const int nodes = node_count();
        const int old_words = words_;
        set_columns(std::move(kept));
        next_open_.assign(static_cast<std::size_t>(nodes) * words_, 0);
        for (std::ptrdiff_t node = 0; node < nodes; ++node) {
            for (int word = 0; word < old_words; ++word) {
                for (std::uint32_t bits = open_[(node * old_words) + word]; bits != 0; bits &= bits - 1) {
                    const int column = new_column[(32 * word) + std::countr_zero(bits)];
                    next_open_[(node * words_) + (column / 32)] |= 1U << (column % 32U);
                }
            }
        }
        std::swap(open_, next_open_);
    }

    /// Calls work(part, first, last) on consecutive slices of `count` nodes, each of well under a millisecond.
    template <class Work>
    void in_slices(int count, int parts, const Work& work) {
        const int slice = std::clamp(200'000 / (32 * words_ * machines_), 1, std::max(4, width_ / 32));
        run_.parallel(parts, [&](int part) {
            const auto last = static_cast<int>(std::int64_t{count} * (part + 1) / parts);
            for (auto first = static_cast<int>(std::int64_t{count} * part / parts); first < last; first += slice) {
                work(part, first, std::min(first + slice, last));
                if (first + slice < last && run_.out_of_time()) return;
            }
        });
    }

    int parts_for(int count) const {
        const std::int64_t work = std::int64_t{count} * 32 * words_ * machines_;
        return static_cast<int>(std::clamp<std::int64_t>(work / 200'000, 1, std::min({count, run_.threads(), 16})));
    }

    /// Leaves the best children in the first shortlist.
    void select_children(const BeamLevel<Real>& level) {
        shortlists_.resize(parts_for(node_count()));
        for (Shortlist& list : shortlists_) {
            list.children.clear();
            list.threshold = INFINITY;
            list.offered = 0;
        }
        in_slices(node_count(), static_cast<int>(shortlists_.size()), [&](int part, int first, int last) {
            Shortlist& list = shortlists_[part];
            list.offered += expand_nodes(level, first, last, list.threshold, list.children);
            if (list.children.size() >= std::size_t{2} * width_) list.cut_to(width_);
        });
        Shortlist& all = shortlists_.front();
        for (const Shortlist& list : std::span{shortlists_}.subspan(1))
            all.threshold = std::min(all.threshold, list.threshold);
        for (const Shortlist& list : std::span{shortlists_}.subspan(1)) {
            all.offered += list.offered;
            std::ranges::copy_if(list.children, std::back_inserter(all.children),
                                 [&](const BeamChild& child) { return child.rank <= all.threshold; });
        }
        all.cut_to(width_);
    }

    void descend(const std::vector<BeamChild>& children) {
        const int count = static_cast<int>(children.size());
        const std::ptrdiff_t machines = machines_;
        next_nodes_.resize(children.size() * 4 * machines);
        next_open_.resize(children.size() * words_);
        std::vector<Link>& links = links_.emplace_back(children.size());
        in_slices(count, parts_for(count), [&](int /*part*/, int first, int last) {
            for (std::ptrdiff_t index = first; index < last; ++index) {
                const BeamChild& child = children[index];
                const bool backward = child.column < 0;
                const int column = backward ? ~child.column : child.column;
                links[index] = {child.parent, backward ? ~jobs_[column] : jobs_[column]};
                std::copy_n(&open_[static_cast<std::size_t>(child.parent) * words_], words_,
                            &next_open_[index * words_]);
                next_open_[(index * words_) + (column / 32)] &= ~(1U << (column % 32U));

                Real* node = &next_nodes_[index * 4 * machines];
                std::copy_n(&nodes_[child.parent * machines * 4], 4 * machines, node);
                Real* ends = node + (backward ? machines : 0);
                Real end = 0;
                for (std::ptrdiff_t step = 0; step < machines; ++step) {
                    const std::ptrdiff_t machine = backward ? machines - 1 - step : step;
                    const Real time = times_[(machine * 32 * words_) + column];
                    ends[machine] = end = std::max(end, ends[machine]) + time;
                    ends[(2 * machines) + machine] += time;
                }
            }
        });
        std::swap(nodes_, next_nodes_);
        std::swap(open_, next_open_);
    }

    Scored best_leaf() const {
        Scored best;
        int at = 0;
        for (int leaf = 0; leaf < node_count(); ++leaf) {
            const Real* node = &nodes_[std::size_t{4} * machines_ * leaf];
            Time makespan = 0;
            for (int machine = 0; machine < machines_; ++machine) {
                makespan = std::max(makespan, static_cast<Time>(node[machine] + node[machines_ + machine]));
            }
            if (makespan < best.makespan) std::tie(best.makespan, at) = std::pair{makespan, leaf};
        }
        Sequence suffix;
        for (auto level = links_.rbegin(); level != links_.rend(); ++level) {
            const Link link = (*level)[at];
            link.job < 0 ? suffix.push_back(~link.job) : best.sequence.push_back(link.job);
            at = link.parent;
        }
        std::ranges::reverse(best.sequence);
        best.sequence.insert(best.sequence.end(), suffix.begin(), suffix.end());
        return best;
    }

    const FlowShop& shop_;
    Run& run_;
    int width_;
    int machines_;
    int words_ = 0;  ///< Of 32 columns each.
    Sequence jobs_;  ///< By column.
    std::vector<Real> times_;
    std::vector<Real> loads_;
    std::vector<Real> nodes_;
    std::vector<Real> next_nodes_;
    std::vector<std::uint32_t> open_;
    std::vector<std::uint32_t> next_open_;
    std::vector<std::vector<Link>> links_;  ///< By level and node.
    std::vector<Shortlist> shortlists_;
};

}  // namespace

BeamResult beam_pass(const FlowShop& shop, int width, Time incumbent, double idle_weight, Run& run) {
    if (fits_floats(shop)) return Pass<float>{shop, width, run}.run(incumbent, idle_weight);
    return Pass<double>{shop, width, run}.run(incumbent, idle_weight);
}

int widest_beam(const FlowShop& shop, std::int64_t megabytes) {
    // A link for each level, two levels of nodes, and the shortlists.
    const std::int64_t node = (4 * shop.steps() * (fits_floats(shop) ? 4 : 8)) + (shop.job_count() / 8) + 4;
    const std::int64_t bytes = (std::int64_t{8} * shop.job_count()) + (2 * node) + 128;
    return static_cast<int>(std::clamp<std::int64_t>(megabytes * 1'000'000 / bytes, 1, 1 << 28));
}

}  // namespace shoplab::flowshop
