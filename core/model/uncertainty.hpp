#pragma once

#include <string>
#include <vector>

#include "io/node.hpp"
#include "model/cost.hpp"
#include "model/schedule.hpp"

namespace shoplab {

/// What a plan costs when the processing times are random. All but `cost` are in the user's units.
struct Measurement {
    Cost cost;         ///< The statistic, on Uncertainty::cost_scale().
    double error = 0;  ///< Half the width of its 95% interval.
    double mean = 0;
    double deviation = 0;
    int samples = 0;
    std::vector<double> percentiles;  ///< The 1st to the 99th.
    std::vector<double> on_time;  ///< By job, the share of samples in which it is not late. Empty without due dates.

    double percentile(int number) const { return percentiles.at(number - 1); }
};

/// The random processing times of one instance.
class Uncertainty {
public:
    virtual ~Uncertainty() = default;

    /// Whether any time varies. If none does, the costs are those at the mean times.
    virtual bool varies() const = 0;
    /// "mean", or a percentile such as "p90".
    virtual std::string statistic() const = 0;
    /// "lognormal, cv 0.2".
    virtual std::string describe() const = 0;
    /// The machines that have a cv of their own, as a mapping. It is part of a run's key.
    virtual Node own_cvs() const = 0;
    /// Finer than the instance's, as a mean lies between its ticks.
    virtual CostScale cost_scale() const = 0;

    /// On samples that follow from the instance and its options alone, and that no search draws.
    virtual Measurement measure(const Encoding& encoding) const = 0;
    /// About how many CPU seconds that takes.
    virtual double measuring_seconds() const = 0;
};

}  // namespace shoplab
