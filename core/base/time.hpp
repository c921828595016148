#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace shoplab {

/// A whole number of ticks. An instance's TimeScale says how long a tick is.
using Time = std::int64_t;

/// Later than any schedule ends, and safe to add to.
inline constexpr Time never = std::numeric_limits<Time>::max() / 4;

/// The most work that an instance may hold, in ticks: every time is then exact as a double too.
inline constexpr Time most_work = Time{1} << 53;

/// 100 (time - reference) / reference, where that has a value. Equal times give 0 even if they are 0.
inline std::optional<double> percent_above(Time time, Time reference) {
    if (time == reference) return 0;
    if (reference <= 0) return std::nullopt;
    return 100 * static_cast<double>(time - reference) / static_cast<double>(reference);
}

/// A time as the user wrote it, exactly.
struct Decimal {
    std::int64_t millionths = 0;

    /// Reads `12`, `0.25` or `1.5e3`. Refuses more than six decimals, and a sign unless `allow_negative`.
    static Decimal parse(std::string_view text, const Place& place, bool allow_negative = false);
    static Decimal whole(std::int64_t units) { return {units * 1'000'000}; }
};

/// A tick is 10^-decimals of the user's unit.
struct TimeScale {
    int decimals = 0;

    /// Adds decimals until `value` is a whole number of ticks.
    void admit(Decimal value);
    bool holds(Decimal value) const;
    /// Requires holds(value).
    Time ticks(Decimal value) const;
    double units(Time time) const;
    /// The exact value in the user's unit, without trailing zeros.
    std::string format(Time time) const;
};

}  // namespace shoplab
