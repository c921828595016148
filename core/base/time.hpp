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

/// For exponents from 0 to 18.
constexpr std::int64_t power_of_ten(int exponent) { return exponent == 0 ? 1 : 10 * power_of_ten(exponent - 1); }

/// The exact value of ticks that are 10^-decimals each, without trailing zeros.
std::string format_ticks(std::int64_t ticks, int decimals);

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
    std::string format(Time time) const { return format_ticks(time, decimals); }
};

}  // namespace shoplab
