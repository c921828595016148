#include "search/portfolio.hpp"

#include <cmath>

namespace shoplab {

Portfolio::Portfolio(const std::vector<double>& priors) {
    for (const double prior : priors) methods_.push_back({prior});
}

int Portfolio::next() const {
    constexpr double benefit_of_doubt = 0.3;
    Method all;
    for (const Method& method : methods_) all = {0, all.effort + method.effort, all.gain + method.gain};
    int chosen = 0;
    double least = INFINITY;
    for (int index = 0; index < std::ssize(methods_); ++index) {
        const Method& method = methods_[index];
        if (method.prior <= 0) continue;
        if (method.effort <= 0) return index;
        const double yield = all.gain > 0 ? (method.gain / all.gain) / (method.effort / all.effort) : 0;
        const double served = method.effort / (method.prior * (benefit_of_doubt + yield));
        if (served >= least) continue;
        least = served;
        chosen = index;
    }
    return chosen;
}

void Portfolio::record(int method, double effort, double gain) {
    if (effort <= 0) return;
    // What happened at half of the effort so far counts a quarter.
    const double kept = total_effort_ / (total_effort_ + effort);
    total_effort_ += effort;
    for (Method& each : methods_) each = {each.prior, each.effort * kept * kept, each.gain * kept * kept};
    methods_[method].effort += effort;
    methods_[method].gain += gain;
}

}  // namespace shoplab
