#include "model/cost.hpp"

#include <algorithm>
#include <cmath>

namespace shoplab {

double CostScale::units(Cost cost) const {
    return static_cast<double>(cost.ticks()) / static_cast<double>(power_of_ten(decimals));
}

std::optional<Cost> CostScale::exactly(double value) const {
    const double ticks = value * static_cast<double>(power_of_ten(decimals));
    const double noise = 1e-14 * std::max(1.0, std::abs(ticks));
    if (!(std::abs(ticks) < static_cast<double>(never)) || std::abs(ticks - std::round(ticks)) > noise)
        return std::nullopt;
    return Cost{static_cast<std::int64_t>(std::llround(ticks))};
}

double percent_above(double cost, double reference, double tick) {
    return 100 * (cost - reference) / (reference != 0 ? std::abs(reference) : tick);
}

double percent_above(Cost cost, Cost reference) {
    return percent_above(static_cast<double>(cost.ticks()), static_cast<double>(reference.ticks()), 1);
}

}  // namespace shoplab
