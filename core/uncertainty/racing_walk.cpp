#include <algorithm>
#include <cmath>
#include <numeric>

#include "search/orders/lineup.hpp"
#include "uncertainty/walk.hpp"

namespace shoplab::uncertainty {
namespace {

class RacingWalk final : public Walk {
public:
    RacingWalk(const Noise& noise, Random random) : noise_{noise}, costs_{noise}, statistic_{noise}, random_{random} {}

    double advance(Encoding& plan, double work, double progress, double total, Run& run) override {
        const double sweeps = total / (costs_.block_work() * static_cast<double>(plan.size()));
        const double last_blocks = std::clamp(1.5 * std::sqrt(sweeps), 4.0, 256.0);
        const auto wanted = static_cast<std::size_t>(
            std::clamp(last_blocks / (1 + (3 * (1 - progress))), 1.0, std::max<double>(costs_.kept_blocks(), 1)));
        done_ = 0;
        if (plan != plan_ || age_ > 12 * renewal_work_) renew(plan, wanted, run);
        const double start = done_;
        while (done_ < work && !run.out_of_time()) try_move(0.008 * (1 - progress) * (1 - progress), run);
        age_ += done_ - start;
        plan = plan_;
        return done_;
    }

private:
    struct Totals {
        double sum = 0;
        double squares = 0;

        void add(double value) {
            sum += value;
            squares += value * value;
        }
    };

    void renew(const Encoding& plan, std::size_t blocks, Run& run) {
        plan_ = plan;
        costs_.renew(random_.bits());
        own_.clear();
        Totals totals;
        while (own_.empty() || (own_.size() < blocks && !run.out_of_time())) {
            for (const double cost : own_.emplace_back(costs_.costs(plan_, static_cast<int>(own_.size()))))
                totals.add(cost);
        }
        const auto count = static_cast<double>(own_.size() * SampleCosts::block_size);
        at_means_ = costs_.cost_at_means(plan_);
        deviation_ = std::sqrt(std::max((totals.squares - (totals.sum * totals.sum / count)) / count, 0.0));
        renewal_work_ = static_cast<double>(own_.size()) * (costs_.draw_work() + costs_.block_work());
        done_ += renewal_work_;
        age_ = 0;
    }

    /// The marks between lines are items of an encoding too, so these moves also take jobs to other lines.
    void draw_move() {
        const auto size = static_cast<int>(plan_.size());
        const int from = random_.below(size);
        const int reach = random_.below(2) == 0 ? 4 : size;
        const int to = random_.between(std::max(from - reach, 0), std::min(from + reach, size - 1));
        other_ = plan_;
        random_.below(3) == 0 ? std::swap(other_[from], other_[to]) : sequencing::move_in_sequence(other_, from, to);
    }

    /// `heat` is in deviations of the cost.
    void try_move(double heat, Run& run) {
        draw_move();
        done_ += 20;
        if (other_ == plan_) return;
        // What is far worse at the mean times is seldom better under noise, and one replay tells.
        done_ += noise_.operations().replay_work * static_cast<double>(noise_.operations().times.size());
        const double at_means = costs_.cost_at_means(other_);
        if (at_means > at_means_ + (0.3 * deviation_)) return;

        const double allowance = 2 * heat * deviation_ * random_.unit();
        Totals ours;
        Totals theirs;
        Totals differences;
        others_.clear();
        for (const SampleCosts::Block& own : own_) {
            const SampleCosts::Block& other =
                others_.emplace_back(costs_.costs(other_, static_cast<int>(others_.size())));
            done_ += costs_.block_work();
            for (int lane = 0; lane < SampleCosts::block_size; ++lane) {
                ours.add(own[lane]);
                theirs.add(other[lane]);
                differences.add(other[lane] - own[lane]);
            }
            const auto count = static_cast<double>(others_.size() * SampleCosts::block_size);
            const double change =
                statistic_.of(theirs.sum, theirs.squares, count) - statistic_.of(ours.sum, ours.squares, count);
            const double variance =
                std::max(differences.squares - (differences.sum * differences.sum / count), 0.0) / count;
            const double unseen = 1 - (static_cast<double>(others_.size()) / static_cast<double>(own_.size()));
            if (change > allowance + (0.5 * std::sqrt(variance * unseen / count)) || run.out_of_time()) return;
        }
        std::swap(plan_, other_);
        std::swap(own_, others_);
        at_means_ = at_means;
    }

    const Noise& noise_;
    SampleCosts costs_;
    SmoothStatistic statistic_;
    Random random_;
    Encoding plan_;
    Encoding other_;
    std::vector<SampleCosts::Block> own_;  ///< The plan's costs on the set.
    std::vector<SampleCosts::Block> others_;
    double at_means_ = 0;
    double deviation_ = 0;
    double renewal_work_ = 0;
    double age_ = 0;  ///< The work done on this set.
    double done_ = 0;
};

}  // namespace

std::unique_ptr<Walk> racing_walk(const Noise& noise, Random random) {
    return std::make_unique<RacingWalk>(noise, random);
}

}  // namespace shoplab::uncertainty
