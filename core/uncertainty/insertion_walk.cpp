#include <algorithm>
#include <cmath>
#include <numeric>

#include "uncertainty/walk.hpp"

namespace shoplab::uncertainty {
namespace {

class InsertionWalk final : public Walk {
public:
    InsertionWalk(const Noise& noise, const SamplePool& pool, double scale, Random random)
        : insertion_{pool, noise.instance().job_count(), SmoothStatistic{noise}}, random_{random} {
        const std::vector<Time>& times = noise.operations().times;
        mean_time_ = scale * std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
    }

    double advance(Encoding& plan, double work, double progress, double total, Run& run) override {
        // Batches grow with the root of the budget, so that more time gives both more moves and surer ones.
        const double sweeps = total / (insertion_.block_work() * static_cast<double>(plan.size()));
        const double last_blocks = std::clamp(std::sqrt(sweeps), 1.0, 512.0);
        const auto blocks = static_cast<int>(std::max(1.0, last_blocks / (1 + (2 * (1 - progress)))));
        const double heat = 0.025 * mean_time_ * (1 - progress) * (1 - progress);
        double done = 0;
        for (; done < work && !run.out_of_time(); done += blocks * insertion_.block_work()) {
            if (waiting_.empty()) {
                waiting_ = plan;
                random_.shuffle(waiting_);
            }
            move(plan, waiting_.back(), blocks, heat);
            waiting_.pop_back();
        }
        return done;
    }

private:
    void move(Encoding& plan, int job, int blocks, double heat) {
        std::erase(plan, job);
        const std::span<const double> scores = insertion_.scores(plan, job, blocks, random_);
        const double least = std::ranges::min(scores);
        // A draw from nearly Boltzmann's distribution, with (1 - x/8)^8 for exp(-x), as that rounds alike everywhere.
        double sum = 0;
        std::ptrdiff_t chosen = 0;
        for (std::ptrdiff_t position = 0; position < std::ssize(scores); ++position) {
            double weight = 1 - ((scores[position] - least) / (8 * std::max(heat, 1e-9)));
            if (weight <= 0) continue;
            for (int squaring = 0; squaring < 3; ++squaring) weight *= weight;
            sum += weight;
            if (random_.unit() * sum <= weight) chosen = position;
        }
        plan.insert(plan.begin() + chosen, job);
    }

    SampledInsertion insertion_;
    Random random_;
    double mean_time_;  ///< In lane units.
    Encoding waiting_;  ///< The jobs that this sweep has yet to move.
};

}  // namespace

std::unique_ptr<Walk> insertion_walk(const Noise& noise, const SamplePool& pool, double scale, Random random) {
    return std::make_unique<InsertionWalk>(noise, pool, scale, random);
}

}  // namespace shoplab::uncertainty
