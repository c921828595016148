#pragma once

#include <concepts>
#include <optional>
#include <string>

#include "base/time.hpp"

namespace shoplab {

/// What a run minimises, as a whole number of ticks. A cost is no time and no index: it compares only with costs, it is
/// made only by name, and never from an `int` or a `size_t`.
class Cost {
public:
    constexpr Cost() = default;
    constexpr explicit Cost(std::same_as<std::int64_t> auto ticks) : ticks_{ticks} {}

    /// Worse than the cost of any schedule.
    static constexpr Cost none() { return Cost{never}; }

    constexpr std::int64_t ticks() const { return ticks_; }
    constexpr auto operator<=>(const Cost&) const = default;

private:
    std::int64_t ticks_ = 0;
};

/// A tick of a cost is 10^-decimals of the user's unit.
struct CostScale {
    int decimals = 0;

    double units(Cost cost) const;
    double tick() const { return units(Cost{std::int64_t{1}}); }
    /// The exact value in the user's unit, without trailing zeros.
    std::string format(Cost cost) const { return format_ticks(cost.ticks(), decimals); }
    /// The cost of so many units, unless that lies between two ticks by more than the noise of floating point.
    std::optional<Cost> exactly(double value) const;
};

/// The one measure of a cost against a reference: 100 (cost - reference) / |reference|. A reference of 0 counts as one
/// `tick` in the divisor, so the result is always finite, is 0 for equal costs, and keeps the order of costs.
double percent_above(double cost, double reference, double tick);
double percent_above(Cost cost, Cost reference);

}  // namespace shoplab
