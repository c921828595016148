#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/matrix_file.hpp"
#include "model/cost.hpp"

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

/// The `best_known` in the row of a CSV text that is for `instance`, and for so many `lines` if it has that column.
std::optional<Cost> best_known_in(const char* table, const TaillardInstance& instance, int lines = 1);

/// The instance that has exactly these times, job by job, or null. It serves to look up best-known values.
const TaillardInstance* match_taillard(int jobs, int machines, const std::vector<Time>& times, TimeScale scale);

}  // namespace shoplab
