#include "uncertainty/sample_costs.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

namespace shoplab::uncertainty {

SampleCosts::SampleCosts(const Noise& noise)
    : noise_{noise}, replay_{noise.operations().make_replay()}, in_lanes_{noise.operations().is_plain} {
    constexpr double most_bytes = 48 << 20;
    for (const Time time : noise.operations().times) means_.push_back(time * noise.factor());
    const auto operations = static_cast<double>(means_.size());
    const Shop& shop = noise.instance().shop();
    const sequencing::JobCosts costs{shop};
    is_sum_ = costs.is_sum();
    is_count_ = costs.is_count();
    for (int job = 0; job < costs.jobs(); ++job) {
        for (const Time value : {shop.dates.release(job), costs.origin(job), costs.weight(job)})
            prices_.push_back(static_cast<float>(value));
        // A float could not tell the times apart beside so late a release.
        in_lanes_ =
            in_lanes_ && shop.dates.release(job) < 10'000 * std::ranges::max(std::span{noise.operations().times}.first(
                                                                std::min<std::size_t>(means_.size(), 100)));
    }
    kept_blocks_ = static_cast<int>(
        std::min(most_bytes / (operations * block_size * (in_lanes_ ? sizeof(float) : sizeof(Time))), 4096.0));
    block_work_ = 30 + (operations * (in_lanes_ ? 2 : block_size * noise.operations().replay_work));
}

void SampleCosts::renew(std::uint64_t seed) {
    seed_ = seed;
    for (std::vector<Time>& times : samples_) times.clear();
    for (std::vector<float>& times : lanes_) times.clear();
}

const std::vector<Time>& SampleCosts::sample(int number) {
    const bool is_kept = !in_lanes_ && number < kept_blocks_ * block_size;
    if (is_kept && number >= std::ssize(samples_)) samples_.resize(number + 1);
    std::vector<Time>& times = is_kept ? samples_[number] : drawn_;
    if (!is_kept || times.empty()) noise_.draw(seed_, number, times);
    return times;
}

const float* SampleCosts::lanes_of(int block) {
    const int place = std::min(block, kept_blocks_);
    if (place >= std::ssize(lanes_)) lanes_.resize(place + 1);
    std::vector<float>& lanes = lanes_[place];
    if (block < kept_blocks_ && !lanes.empty()) return lanes.data();
    lanes.resize(means_.size() * block_size);
    const float tick = 1 / static_cast<float>(noise_.factor());
    for (int lane = 0; lane < block_size; ++lane) {
        const std::vector<Time>& times = sample((block * block_size) + lane);
        for (std::size_t at = 0; at < times.size(); ++at)
            lanes[(at * block_size) + lane] = static_cast<float>(times[at]) * tick;
    }
    return lanes.data();
}

SampleCosts::Block SampleCosts::costs(const Encoding& encoding, int block) {
    Block costs{};
    if (in_lanes_) {
        const int machines = noise_.instance().machine_count();
        cost_samples_in_lanes({encoding, machines, lanes_of(block), prices_.data(), is_sum_, is_count_,
                               front_.reserve<float>(static_cast<std::size_t>(machines) * block_size), costs});
        return costs;
    }
    for (int lane = 0; lane < block_size; ++lane)
        costs[lane] = noise_.cost_of(replay_(encoding, sample((block * block_size) + lane), noise_.factor()));
    return costs;
}

SmoothStatistic::SmoothStatistic(const Noise& noise) {
    if (const std::optional<double>& percentile = noise.percentile())
        deviations_ = std::round(1024 * std::numbers::sqrt2 * boost::math::erf_inv((*percentile / 50) - 1)) / 1024;
}

double SmoothStatistic::of(double sum, double squares, double count) const {
    const double mean = sum / count;
    return needs_squares() ? mean + (deviations_ * std::sqrt(std::max((squares / count) - (mean * mean), 0.0))) : mean;
}

}  // namespace shoplab::uncertainty
