#include "tuning/ranges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace shoplab {
namespace {

/// The ends of a range on the scale that is sampled. Each whole number owns the half unit on either side.
std::pair<double, double> sampled_ends(const Grid::Range& range) {
    const double margin = range.whole ? 0.5 : 0;
    const std::pair ends{range.low - margin, range.high + margin};
    return range.logarithmic ? std::pair{std::log(ends.first), std::log(ends.second)} : ends;
}

}  // namespace

std::string value_at(const Grid::Range& range, double share) {
    const auto [low, high] = sampled_ends(range);
    if (low == high) return format_real(range.low);
    const double scaled = low + (share * (high - low));
    const double value = range.logarithmic ? std::exp(scaled) : scaled;
    const double step = (range.logarithmic ? value * std::min(10.0, high - low) : high - low) / 1000;
    const int decimals = range.whole ? 0 : std::clamp(static_cast<int>(std::ceil(-std::log10(step))), 0, 300);
    return format_real(std::clamp(*parse_real(fmt::format("{:.{}f}", value, decimals)), range.low, range.high) + 0.0);
}

double share_of(const Grid::Range& range, const std::string& value) {
    const auto [low, high] = sampled_ends(range);
    const double number = parse_real(value).value();
    return low == high ? 0 : ((range.logarithmic ? std::log(number) : number) - low) / (high - low);
}

}  // namespace shoplab
