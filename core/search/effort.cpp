#include "search/effort.hpp"

#include <cmath>

namespace shoplab {

Effort::Effort(Run& run, double work_per_iteration)
    : run_{run},
      work_per_iteration_{work_per_iteration},
      counted_{run.budget().iterations || !run.budget().is_timed()},
      total_{counted_ ? static_cast<double>(run.budget().iterations.value_or(INT64_MAX)) : run.seconds_left()} {}

double Effort::spent() const { return counted_ ? work_ / work_per_iteration_ : total_ - run_.seconds_left(); }

std::int64_t Effort::iterations() const {
    return std::min(static_cast<std::int64_t>(std::ceil(work_ / work_per_iteration_)),
                    run_.budget().iterations.value_or(INT64_MAX));
}

double Effort::next_round(double least, double growth) const {
    const double now = spent();
    double end = total_;
    while (end / growth > now + std::max(least, now / 2)) end /= growth;
    return std::max(0.0, end - now);
}

}  // namespace shoplab
