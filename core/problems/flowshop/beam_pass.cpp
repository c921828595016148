#include "problems/flowshop/beam_pass.hpp"

#include "problems/flowshop/beam_kernel.hpp"

namespace shoplab::flowshop {
namespace {

/// An idle share falls as its side grows, so ranks that it governs do not compare nodes whose sides differ in length.
/// Left to choose, such a beam often fills with nodes that have all but given up one side, and dies halfway.
constexpr double most_weight_for_free_sides = 2;

bool fits_floats(const FlowShop& shop) { return shop.longest_makespan() < (1 << 24) - 1; }

double node_work(int machines, double columns) { return 100 + (machines * (4 + (0.12 * columns))); }

template <class Real>
class Pass {
public:
    Pass(const FlowShop& shop, int width, Run& run)
        : shop_{shop},
          run_{run},
          tree_{all_jobs(shop), shop.steps(), width, run},
          width_{width},
          machines_{shop.steps()},
          loads_(machines_),
          nodes_(4 * machines_) {
        fill_columns();
        for (int job = 0; job < shop.job_count(); ++job) {
            for (int machine = 0; machine < machines_; ++machine)
                loads_[machine] += static_cast<Real>(shop.time(job, machine));
        }
    }

    BeamResult run(Time incumbent, double idle_weight) {
        const double mean_time = static_cast<double>(shop_.total_work()) / static_cast<double>(shop_.times().size());
        const bool alternate = idle_weight > most_weight_for_free_sides;
        BeamResult result;
        for (; result.depth < shop_.job_count(); ++result.depth) {
            const BeamLevel<Real> level{machines_,
                                        tree_.columns(),
                                        times_.data(),
                                        nodes_.data(),
                                        tree_.open(),
                                        loads_.data(),
                                        static_cast<Real>(std::min(incumbent, shop_.longest_makespan() + 1)),
                                        static_cast<Real>(run_.lower_bound().ticks()),
                                        static_cast<Real>(idle_weight * mean_time),
                                        alternate ? std::optional{result.depth % 2 == 1} : std::nullopt};
            const auto chosen = tree_.choose([&](int first, int last, float threshold, auto& children) {
                return expand_nodes(level, first, last, threshold, children);
            });
            result.work += tree_.node_count() * node_work(machines_, tree_.columns());
            if (chosen.empty()) break;
            if (std::ssize(chosen) == width_) ++result.full_levels;
            descend(chosen.size());
            if (run_.out_of_time()) return result;
            if (tree_.drop_placed_columns()) fill_columns();
        }
        if (run_.out_of_time()) return result;
        if (result.depth == shop_.job_count()) result.better = best_leaf();
        result.finished = true;
        result.exhaustive = tree_.exhaustive();
        return result;
    }

private:
    void fill_columns() {
        const std::size_t columns = tree_.columns();
        times_.assign(columns * machines_, 0);
        for (std::size_t column = 0; column < tree_.jobs().size(); ++column) {
            for (int machine = 0; machine < machines_; ++machine)
                times_[(machine * columns) + column] = static_cast<Real>(shop_.time(tree_.jobs()[column], machine));
        }
    }

    void descend(std::size_t count) {
        const std::ptrdiff_t machines = machines_;
        next_nodes_.resize(count * 4 * machines);
        tree_.descend([&](std::ptrdiff_t index, const BeamChild& child) {
            const bool backward = child.backward();
            const Time* times = shop_.times_of(tree_.jobs()[child.plain_column()]);
            Real* node = &next_nodes_[index * 4 * machines];
            std::copy_n(&nodes_[child.parent * machines * 4], 4 * machines, node);
            Real* ends = node + (backward ? machines : 0);
            Real end = 0;
            for (std::ptrdiff_t step = 0; step < machines; ++step) {
                const std::ptrdiff_t machine = backward ? machines - 1 - step : step;
                const auto time = static_cast<Real>(times[machine]);
                ends[machine] = end = std::max(end, ends[machine]) + time;
                ends[(2 * machines) + machine] += time;
            }
        });
        std::swap(nodes_, next_nodes_);
    }

    Scored best_leaf() const {
        Time best = never;
        int at = 0;
        for (int leaf = 0; leaf < tree_.node_count(); ++leaf) {
            const Real* node = &nodes_[std::size_t{4} * machines_ * leaf];
            Time makespan = 0;
            for (int machine = 0; machine < machines_; ++machine) {
                makespan = std::max(makespan, static_cast<Time>(node[machine] + node[machines_ + machine]));
            }
            if (makespan < best) std::tie(best, at) = std::pair{makespan, leaf};
        }
        return {tree_.sequence_of(at), best};
    }

    const FlowShop& shop_;
    Run& run_;
    BeamTree tree_;
    int width_;
    int machines_;
    std::vector<Real> times_;
    std::vector<Real> loads_;
    std::vector<Real> nodes_;
    std::vector<Real> next_nodes_;
};

}  // namespace

BeamResult beam_pass(const FlowShop& shop, int width, Time incumbent, double idle_weight, Run& run) {
    if (fits_floats(shop)) return Pass<float>{shop, width, run}.run(incumbent, idle_weight);
    return Pass<double>{shop, width, run}.run(incumbent, idle_weight);
}

double beam_work(const FlowShop& shop, int width) {
    return node_work(shop.steps(), (0.55 * shop.job_count()) + 20) * shop.job_count() * width;
}

std::int64_t beam_bytes_per_width(const FlowShop& shop) {
    const std::int64_t node = std::int64_t{4} * shop.steps() * (fits_floats(shop) ? 4 : 8);
    return BeamTree::bytes_per_width(shop) + (2 * node);
}

}  // namespace shoplab::flowshop
