#pragma once

#include <functional>
#include <span>

#include "base/random.hpp"
#include "model/instance.hpp"
#include "model/uncertainty.hpp"
#include "search/orders/job_costs.hpp"
#include "uncertainty/multipliers.hpp"

namespace shoplab::uncertainty {

/// What a problem tells of an instance, so that its plans can be run under other times.
struct Operations {
    /// By job, the completions of `encoding`. They and `times` are in ticks of which `factor` make one of the
    /// instance's.
    using Replay =
        std::function<std::span<const Time>(std::span<const int> encoding, std::span<const Time> times, Time factor)>;

    std::vector<Time> times;              ///< The steps of each job's route, job after job.
    std::vector<int> machines;            ///< Of each of those.
    std::function<Replay()> make_replay;  ///< For one thread.
    double replay_work = 0;               ///< About the nanoseconds of a replay for each operation.
    /// Whether it is the permutation flow shop: one line with buffers and single servers, and no set-ups.
    bool is_plain = false;
};

struct NoiseSettings {
    Distribution distribution = Distribution::lognormal;
    double cv = 0.2;
    std::vector<std::optional<double>> own_cvs;  ///< Empty, or by machine.
    std::optional<double> percentile;            ///< The statistic, from 0 to 100, unless that is the mean.
};

const std::vector<std::string>& distribution_names();

/// Independent random times, with those of an instance as their means.
class Noise final : public Uncertainty {
public:
    static constexpr int measuring_samples = 10'000;

    /// `instance` must own this. Throws InputError if sampled times could overflow.
    Noise(const Instance& instance, Operations operations, NoiseSettings settings, const Place& place);

    bool varies() const override { return mean_cv_ > 0; }
    std::string statistic() const override;
    std::string describe() const override;
    Node own_cvs() const override;
    CostScale cost_scale() const override { return cost_scale_; }
    Measurement measure(const Encoding& encoding) const override;
    double measuring_seconds() const override { return 1e-9 * measuring_samples * sample_work(); }

    const Instance& instance() const { return instance_; }
    const Operations& operations() const { return operations_; }
    const Multipliers& multipliers(std::size_t operation) const { return *tables_[operations_.machines[operation]]; }
    const std::optional<double>& percentile() const { return settings_.percentile; }
    /// Weighted by the times.
    double mean_cv() const { return mean_cv_; }
    /// About the nanoseconds that it takes to draw a sample and replay it.
    double sample_work() const { return static_cast<double>(means_.size()) * (3 + operations_.replay_work); }

    /// Sampled times are in ticks of which so many make one of the instance's.
    Time factor() const { return factor_; }
    /// Sets all times of the sample with this number. Each seed has its own samples.
    void draw(std::uint64_t seed, std::int64_t sample, std::vector<Time>& times) const;
    std::uint64_t measuring_seed() const;
    /// The objective of sampled completions, in the instance's ticks of cost.
    double cost_of(std::span<const Time> completions) const;
    /// The statistic of some costs, which it reorders.
    double statistic_of(std::vector<double>& costs) const;

private:
    const Instance& instance_;
    Operations operations_;
    NoiseSettings settings_;
    sequencing::JobCosts costs_;
    std::vector<std::shared_ptr<const Multipliers>> tables_;  ///< By machine.
    std::vector<double> means_;                               ///< In the finer ticks.
    double mean_cv_ = 0;
    Time factor_ = 1;
    CostScale cost_scale_;
    mutable std::once_flag seed_once_;
    mutable std::uint64_t seed_ = 0;
};

/// Null unless some time of the instance varies.
const Noise* noise_of(const Instance& instance);

}  // namespace shoplab::uncertainty
