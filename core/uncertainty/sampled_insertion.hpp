#pragma once

#include "search/lanes.hpp"
#include "uncertainty/sample_costs.hpp"

namespace shoplab::uncertainty {

/// Sampled times of a plain flow shop in 16-bit lanes. Threads share it.
///
/// Each job has a few blocks of lane_block samples. As times are independent, any choice of one block for each job is a
/// block of samples of the shop, so a small pool never repeats itself. In a block, each of lane_block equally likely
/// parts of a time's distribution has one draw.
class SamplePool {
public:
    static constexpr int most_blocks = 16;

    /// Lane units to a tick, such that makespans near `makespan` fit with room for the noise. It is 0 if the times
    /// would then be too coarse.
    static double scale_for(const Noise& noise, Time makespan);
    /// About the nanoseconds that it takes to draw one block for each job.
    static double block_work(const Noise& noise) {
        return 8.0 * lane_block * static_cast<double>(noise.operations().times.size());
    }

    /// `blocks` is a power of two.
    SamplePool(const Noise& noise, double scale, int blocks, Random random);

    int machines() const { return machines_; }
    int blocks() const { return blocks_; }
    /// By machine and lane.
    const std::uint16_t* times(int job, std::size_t block) const {
        return times_ + (((static_cast<std::size_t>(job) * blocks_) + block) * machines_ * lane_block);
    }

private:
    int machines_;
    int blocks_;
    LaneScratch memory_;
    std::uint16_t* times_;
};

/// The makespans of all positions of one job, over fresh samples. For one thread.
class SampledInsertion {
public:
    /// What the code for each vector target gets.
    struct Query {
        std::span<const std::uint16_t* const> others;  ///< The times of each job in the order.
        const std::uint16_t* own;
        int machines;
        std::uint16_t* memory;
        std::uint16_t* makespans;  ///< By position and lane.
        std::uint64_t* sums;       ///< By position. The kernel adds to these...
        std::uint64_t* squares;    ///< ...and to these, unless this is null.
    };

    SampledInsertion(const SamplePool& pool, int jobs, SmoothStatistic statistic);

    /// By position, in lane units, the statistic over so many blocks. `job` is not in `order`.
    std::span<const double> scores(std::span<const int> order, int job, int blocks, Random& random);
    /// About the nanoseconds of one block.
    double block_work() const { return 40 + (static_cast<double>(others_.size()) * (12 + (2.5 * pool_.machines()))); }

private:
    const SamplePool& pool_;
    SmoothStatistic statistic_;
    std::vector<const std::uint16_t*> others_;
    std::vector<std::uint64_t> sums_;
    std::vector<std::uint64_t> squares_;
    std::vector<double> scores_;
    LaneScratch memory_;
};

/// Runs the kernel on the best vector target of this processor.
void insert_samples_in_lanes(const SampledInsertion::Query& query);

}  // namespace shoplab::uncertainty
