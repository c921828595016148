#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/matrix_file.hpp"

namespace shoplab {

/// One of the 120 flow shop instances of Taillard (1993).
struct TaillardInstance {
    std::string name;
    int jobs = 0;
    int machines = 0;
    std::int64_t seed = 0;
    Time best_known = 0;  ///< For the permutation flow shop.

    Matrix matrix() const;
};

/// ta001 to ta120.
const std::vector<TaillardInstance>& taillard_instances();

/// The instance that has exactly these times, job by job, or null. It serves to look up best-known values.
const TaillardInstance* match_taillard(int jobs, int machines, const std::vector<Time>& times, TimeScale scale);

}  // namespace shoplab
