#include "problems/flowshop/profile_pass.hpp"

#include <ranges>

#include "problems/flowshop/profile_kernel.hpp"
#include "problems/flowshop/taillard_insertion.hpp"

namespace shoplab::flowshop {
namespace {

int padded_row(int machines) {
    constexpr int group = ProfileLevel::machine_group;
    return (machines + group - 1) / group * group;
}

std::uint32_t word_of(float number) { return static_cast<std::uint32_t>(std::min(number, 65535.0F)) * 0x10001U; }

/// Placing the jobs outside the window, and timing the result.
double frame_work(const FlowShop& shop) { return 2'000 + (2.0 * static_cast<double>(shop.times().size())); }

double level_work(int machines, double columns, int nodes) {
    return 300 + (15 * machines) + (3 * columns) + (nodes * (120 + (2 * machines) + (0.05 * columns * (machines + 3))));
}

class ProfilePass {
public:
    ProfilePass(const ScaledShop& scaled, Guide guide, const ProfileTask& task, Run& run)
        : scaled_{scaled},
          guide_{guide},
          run_{run},
          tree_{{task.sequence.begin() + task.first, task.sequence.begin() + task.first + task.length},
                scaled.machines,
                task.width,
                run},
          task_{task},
          cutoff_{scaled_limit(task.cutoff)},
          machines_{scaled.machines},
          row_{padded_row(machines_)},
          nodes_(std::size_t{3} * row_),
          costs_(1),
          idle_weights_(row_),
          words_(machines_) {
        std::fill_n(nodes_.begin(), row_, -1'000'000'000);
        std::ranges::copy(scaled.loads[0], nodes_.begin());
        for (const int job : task.sequence.first(task.first)) place(job, node(0));
        turn();
        for (const int job : task.sequence.subspan(task.first + task.length) | std::views::reverse) place(job, node(0));
        progress_.placed = {task.first, static_cast<int>(task.sequence.size()) - task.first - task.length};
        reserve_ = std::clamp(0.9 * (cutoff_ - top_of(0)), 0.0, task.reserve * scaled.spread) / task.length;
    }

    std::optional<Scored> run() {
        const int jobs = scaled_.shop.job_count();
        while (progress_.level() < jobs) {
            if (next_side(guide_, progress_) != progress_.side) turn();
            const ProfileLevel level = describe_level();
            const auto chosen = tree_.choose([&](int first, int last, float threshold, auto& children) {
                expand_profiles(level, first, last, threshold, children);
                return 0;
            });
            work_ += level_work(machines_, tree_.columns(), tree_.node_count());
            if (chosen.empty()) return std::nullopt;
            leader_ = static_cast<int>(std::ranges::min_element(chosen, {}, &BeamChild::rank) - chosen.begin());
            descend(chosen.size());
            if (run_.out_of_time()) return std::nullopt;
            if (tree_.drop_placed_columns()) times_ = {};
        }
        Scored result{{task_.sequence.begin(), task_.sequence.end()}};
        std::ranges::copy(tree_.sequence_of(best_leaf()), result.sequence.begin() + task_.first);
        result.makespan = TaillardInsertion{scaled_.shop}.makespan(result.sequence);
        return result;
    }

    double work() const { return work_; }

private:
    std::int32_t scaled_limit(Time limit) const {
        return static_cast<std::int32_t>(std::min(static_cast<double>(limit) * scaled_.scale, 1e9));
    }
    std::int32_t* node(std::ptrdiff_t index) { return &nodes_[3 * index * row_]; }
    std::int32_t top_of(int index) { return *std::max_element(node(index), node(index) + machines_); }

    /// Puts a job on the growing side of a node, and returns the idle time that this causes, with the level's weights.
    float place(int job, std::int32_t* bounds) const {
        std::int32_t* ends = bounds + row_;
        const std::uint16_t* times = scaled_.times_of(progress_.side, job);
        const float* weights = idle_weights_.data();
        const std::ptrdiff_t machines = machines_;
        std::int32_t end = 0;
        float loss = 0;
        for (std::ptrdiff_t machine = 0; machine < machines; ++machine) {
            const std::int32_t start = std::max(end, ends[machine]);
            const std::int32_t idle = start - ends[machine];
            bounds[machine] += idle;
            loss += weights[machine] * static_cast<float>(idle);
            ends[machine] = end = start + times[machine];
        }
        return loss;
    }

    /// Mirrors every node, so that the other side grows.
    void turn() {
        progress_.side = 1 - progress_.side;
        progress_.in_a_row = 0;
        for (int index = 0; index < tree_.node_count(); ++index) {
            std::int32_t* bounds = node(index);
            std::reverse(bounds, bounds + machines_);
            std::swap_ranges(bounds + row_, bounds + row_ + machines_, bounds + row_ + row_);
            ProfileCosts& costs = costs_[index];
            costs = {costs.sunk + costs.outlook - costs.other_outlook, costs.other_outlook, costs.outlook};
        }
    }

    void fill_columns(std::vector<std::uint16_t>& table) const {
        table.resize(static_cast<std::size_t>(tree_.columns()) * machines_);
        for (std::size_t column = 0; column < tree_.jobs().size(); ++column) {
            const std::uint16_t* times = scaled_.times_of(progress_.side, tree_.jobs()[column]);
            std::uint16_t* lane = &table[(column / 32 * 32 * machines_) + (column % 32)];
            for (std::ptrdiff_t machine = 0; machine < machines_; ++machine) lane[32 * machine] = times[machine];
        }
    }

    ProfileLevel describe_level() {
        std::vector<std::uint16_t>& times = times_[progress_.side];
        if (times.empty()) fill_columns(times);
        weigh_level(scaled_, guide_, progress_, node(leader_), weights_);
        std::ranges::copy(weights_.idle, idle_weights_.begin());
        prices_.resize(tree_.columns());
        std::ranges::transform(tree_.jobs(), prices_.begin(), [&](int job) {
            return (weights_.slope_price * scaled_.slopes[job]) + (weights_.work_price * scaled_.works[job]);
        });
        ProfileLevel level{.machines = machines_,
                           .row = row_,
                           .columns = tree_.columns(),
                           .backward = progress_.side == 1,
                           .times = times.data(),
                           .prices = prices_.data(),
                           .nodes = nodes_.data(),
                           .costs = costs_.data(),
                           .open = tree_.open(),
                           .idle_weights = idle_weights_.data(),
                           .words = words_.data(),
                           // A side's first job leaves machines idle for most of its work, and later ones far less.
                           .magnification = progress_.placed[progress_.side] == 0 ? 1.0F : 8.0F,
                           .balance = weights_.balance,
                           .softness = weights_.softness,
                           .peak = weights_.peak,
                           .base = top_of(leader_),
                           .cutoff = cutoff_ - static_cast<std::int32_t>(
                                                   reserve_ * (scaled_.shop.job_count() - 1 - progress_.level()))};
        set_words(level);
        return level;
    }

    /// Chooses the units so that each weight of the outlook, and each sum, fits 16 bits.
    void set_words(ProfileLevel& level) {
        constexpr float one = 65536;
        constexpr float per_square = 64 / one;
        float most_shortfall = 0;
        for (int machine = 0; machine < machines_; ++machine)
            most_shortfall += weights_.shortfall[machine] * weights_.target[machine] * weights_.target[machine];
        level.shortfall_unit =
            std::max({std::ranges::max(weights_.shortfall) / per_square, most_shortfall / one, 1e-20F});
        const float probe_scale = std::max(std::ranges::max(weights_.idle), 1 / level.magnification);
        level.probe_unit = weights_.probe * probe_scale;
        const float per_shortfall = one / (per_square * level.shortfall_unit);
        for (int machine = 0; machine < machines_; ++machine) {
            words_[machine] = {word_of(weights_.target[machine]), word_of(weights_.shortfall[machine] * per_shortfall),
                               word_of(weights_.probe_time[machine]),
                               word_of(weights_.idle[machine] * (one / probe_scale))};
        }
    }

    void descend(std::size_t count) {
        const std::ptrdiff_t row = row_;
        next_nodes_.resize(count * 3 * row);
        next_costs_.resize(count);
        tree_.descend([&](std::ptrdiff_t index, const BeamChild& child) {
            std::int32_t* bounds = &next_nodes_[index * 3 * row];
            std::copy_n(node(child.parent), 3 * row, bounds);
            const float loss = place(tree_.jobs()[child.plain_column()], bounds);
            const ProfileCosts& costs = costs_[child.parent];
            next_costs_[index] = {costs.sunk + (loss - prices_[child.plain_column()]), child.outlook,
                                  costs.other_outlook};
        });
        std::swap(nodes_, next_nodes_);
        std::swap(costs_, next_costs_);
        ++progress_.placed[progress_.side];
        ++progress_.in_a_row;
    }

    /// With all jobs placed, the greatest bound is the makespan.
    int best_leaf() {
        std::pair best{INT32_MAX, 0};
        for (int leaf = 0; leaf < tree_.node_count(); ++leaf) best = std::min(best, {top_of(leaf), leaf});
        return best.second;
    }

    const ScaledShop& scaled_;
    Guide guide_;
    Run& run_;
    BeamTree tree_;
    ProfileTask task_;
    std::int32_t cutoff_;
    int machines_;
    int row_;
    PassProgress progress_;
    double reserve_ = 0;  ///< For each job that is left.
    double work_ = 0;
    int leader_ = 0;  ///< The node of the best rank.
    std::vector<std::int32_t> nodes_;
    std::vector<std::int32_t> next_nodes_;
    std::vector<ProfileCosts> costs_;
    std::vector<ProfileCosts> next_costs_;
    std::array<std::vector<std::uint16_t>, 2> times_;  ///< By side; empty until it is needed.
    LevelWeights weights_;
    std::vector<float> idle_weights_;
    std::vector<float> prices_;
    std::vector<ProfileLevel::Words> words_;
};

}  // namespace

ProfileResult profile_pass(const ScaledShop& scaled, Guide guide, const ProfileTask& task, Run& run) {
    ProfilePass pass{scaled, guide, task, run};
    std::optional<Scored> best = pass.run();
    return {std::move(best), frame_work(scaled.shop) + pass.work()};
}

double profile_work(const FlowShop& shop, int length, int width) {
    return frame_work(shop) + (length * level_work(shop.steps(), (0.55 * length) + 20, width));
}

std::int64_t profile_bytes_per_width(const FlowShop& shop) {
    const std::int64_t node = (std::int64_t{12} * padded_row(shop.steps())) + std::int64_t{sizeof(ProfileCosts)};
    return BeamTree::bytes_per_width(shop) + (2 * node);
}

}  // namespace shoplab::flowshop
