#pragma once

#include "search/lanes.hpp"
#include "uncertainty/noise.hpp"

namespace shoplab::uncertainty {

/// The costs of whole plans on blocks of samples, for one thread. They are in the instance's ticks of cost. A plain
/// flow shop has a sample in each vector lane, and any other shop is replayed sample by sample.
class SampleCosts {
public:
    static constexpr int block_size = 16;
    using Block = std::array<double, block_size>;

    /// What the code for each vector target gets.
    struct Query {
        std::span<const int> order;
        int machines;
        const float* times;   ///< By job, machine and sample.
        const float* prices;  ///< For each job: its release, the origin of its cost, and its weight.
        bool is_sum;
        bool is_count;
        float* front;  ///< Room for a time by machine and sample.
        Block& costs;
    };

    explicit SampleCosts(const Noise& noise);

    /// From now on, the blocks are those of this seed.
    void renew(std::uint64_t seed);
    /// Blocks from this number on are not kept, and are drawn again at each use.
    int kept_blocks() const { return kept_blocks_; }
    Block costs(const Encoding& encoding, int block);
    double cost_at_means(const Encoding& encoding) {
        return noise_.cost_of(replay_(encoding, means_, noise_.factor()));
    }

    /// About the nanoseconds of a block that is kept, and of drawing one.
    double block_work() const { return block_work_; }
    double draw_work() const { return block_size * 4.0 * static_cast<double>(means_.size()); }

private:
    const float* lanes_of(int block);
    const std::vector<Time>& sample(int number);

    const Noise& noise_;
    Operations::Replay replay_;
    bool in_lanes_;
    bool is_sum_ = false;
    bool is_count_ = false;
    int kept_blocks_;
    double block_work_;
    std::uint64_t seed_ = 0;
    std::vector<Time> means_;
    std::vector<Time> drawn_;
    std::vector<std::vector<Time>> samples_;  ///< Empty until they are needed, as are the lanes.
    std::vector<std::vector<float>> lanes_;
    std::vector<float> prices_;
    LaneScratch front_;
};

/// Runs the kernel on the best vector target of this processor.
void cost_samples_in_lanes(const SampleCosts::Query& query);

/// A statistic that a search can follow: the mean, or for a percentile that of a normal distribution with the same mean
/// and deviation. Unlike the percentile of a few samples, it feels a change to any of them.
class SmoothStatistic {
public:
    explicit SmoothStatistic(const Noise& noise);

    bool needs_squares() const { return deviations_ != 0; }
    double of(double sum, double squares, double count) const;

private:
    double deviations_ = 0;
};

}  // namespace shoplab::uncertainty
