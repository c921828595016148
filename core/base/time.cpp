#include "base/time.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdlib>

#include "base/text.hpp"

namespace shoplab {
namespace {

constexpr int most_decimals = 6;
constexpr std::array<std::int64_t, most_decimals + 1> millionths_per_tick{1'000'000, 100'000, 10'000, 1'000,
                                                                          100,       10,      1};

}  // namespace

Decimal Decimal::parse(std::string_view text, const Place& place, bool allow_negative) {
    const auto approximate = parse_real(text);
    if (!approximate) {
        const char* hint = text.find(',') == std::string_view::npos ? "" : "; use a decimal point and no separators";
        throw InputError{place, fmt::format("'{}' is not a number{}", shorten(text, 40), hint)};
    }
    if (*approximate == 0) return {};
    if (*approximate < 0 && !allow_negative) throw InputError{place, fmt::format("the time {} is negative", text)};
    if (std::abs(*approximate) > 1e12) throw InputError{place, fmt::format("the time {} is above 10^12", text)};

    const std::size_t exponent_at = text.find_first_of("eE");
    std::int64_t shift = most_decimals;
    if (exponent_at != std::string_view::npos) shift += parse_integer(text.substr(exponent_at + 1)).value_or(0);
    std::string digits;
    bool in_fraction = false;
    for (const char letter : text.substr(0, exponent_at)) {
        in_fraction |= letter == '.';
        if (letter < '0' || letter > '9') continue;
        digits += letter;
        if (in_fraction) --shift;
    }
    for (; digits.back() == '0'; ++shift) digits.pop_back();
    if (shift < 0) throw InputError{place, fmt::format("the time {} has more than six decimals; round it", text)};
    const std::int64_t size = parse_integer(digits.append(shift, '0')).value();
    return {*approximate < 0 ? -size : size};
}

void TimeScale::admit(Decimal value) {
    while (!holds(value)) ++decimals;
}

bool TimeScale::holds(Decimal value) const { return value.millionths % millionths_per_tick[decimals] == 0; }

Time TimeScale::ticks(Decimal value) const { return value.millionths / millionths_per_tick[decimals]; }

double TimeScale::units(Time time) const {
    return static_cast<double>(time) / static_cast<double>(power_of_ten(decimals));
}

std::string format_ticks(std::int64_t ticks, int decimals) {
    const std::int64_t unit = power_of_ten(decimals);
    if (ticks % unit == 0) return std::to_string(ticks / unit);
    const Time size = std::abs(ticks);
    std::string text = fmt::format("{}{}.{:0{}}", ticks < 0 ? "-" : "", size / unit, size % unit, decimals);
    while (text.back() == '0') text.pop_back();
    return text;
}

}  // namespace shoplab
