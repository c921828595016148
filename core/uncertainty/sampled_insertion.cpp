#include "uncertainty/sampled_insertion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace shoplab::uncertainty {

double SamplePool::scale_for(const Noise& noise, Time makespan) {
    constexpr std::size_t most_operations = 200'000;
    const std::vector<Time>& times = noise.operations().times;
    const double scale = UINT16_MAX / (static_cast<double>(makespan) * (1.25 + (2.5 * noise.mean_cv())));
    const double mean = std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
    return mean * scale >= 3 && times.size() <= most_operations ? scale : 0;
}

SamplePool::SamplePool(const Noise& noise, double scale, int blocks, Random random)
    : machines_{noise.instance().machine_count()},
      blocks_{blocks},
      times_{memory_.reserve<std::uint16_t>(noise.operations().times.size() * blocks * lane_block)} {
    constexpr std::uint32_t part = (1U << Multipliers::bits) / lane_block;
    std::array<std::uint32_t, lane_block> parts{};
    std::iota(parts.begin(), parts.end(), 0);
    std::uint16_t* next = times_;
    for (int row = 0; row < noise.instance().job_count() * blocks; ++row) {
        for (int machine = 0; machine < machines_; ++machine) {
            const std::size_t operation = (static_cast<std::size_t>(row / blocks) * machines_) + machine;
            const double mean = static_cast<double>(noise.operations().times[operation]) * scale;
            const Multipliers& multipliers = noise.multipliers(operation);
            random.shuffle(parts);
            for (const std::uint32_t own : parts) {
                // Rounding at random keeps the mean, however coarse the lanes are.
                const std::uint64_t bits = random.bits();
                const double time = (mean * multipliers.at((own * part) + (bits % part))) +
                                    (static_cast<double>(bits >> 48U) * 0x1p-16);
                *next++ = static_cast<std::uint16_t>(std::min<double>(time, UINT16_MAX));
            }
        }
    }
}

SampledInsertion::SampledInsertion(const SamplePool& pool, int jobs, SmoothStatistic statistic)
    : pool_{pool}, statistic_{statistic}, others_(jobs), sums_(jobs), squares_(jobs), scores_(jobs) {}

std::span<const double> SampledInsertion::scores(std::span<const int> order, int job, int blocks, Random& random) {
    const std::size_t positions = order.size() + 1;
    const std::size_t row = static_cast<std::size_t>(pool_.machines()) * lane_block;
    auto* memory = memory_.reserve<std::uint16_t>(((positions + 1) * row) + (positions * lane_block));
    std::ranges::fill(sums_, 0);
    std::ranges::fill(squares_, 0);
    const auto mask = static_cast<std::uint64_t>(pool_.blocks() - 1);
    for (int block = 0; block < blocks; ++block) {
        std::uint64_t bits = 0;
        for (std::size_t position = 0; position < positions; ++position) {
            bits = position % 16 == 0 ? random.bits() : bits >> 4U;
            others_[position] = pool_.times(position < order.size() ? order[position] : job, bits & mask);
        }
        insert_samples_in_lanes({std::span{others_}.first(order.size()), others_[order.size()], pool_.machines(),
                                 memory, memory + ((positions + 1) * row), sums_.data(),
                                 statistic_.needs_squares() ? squares_.data() : nullptr});
    }
    for (std::size_t position = 0; position < positions; ++position)
        scores_[position] = statistic_.of(static_cast<double>(sums_[position]), static_cast<double>(squares_[position]),
                                          blocks * lane_block);
    return std::span{scores_}.first(positions);
}

}  // namespace shoplab::uncertainty
