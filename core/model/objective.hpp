#pragma once

#include <string>
#include <vector>

#include "io/node.hpp"
#include "model/cost.hpp"
#include "model/schedule.hpp"

namespace shoplab {

struct Shop;

/// How a schedule becomes a cost. The default is the makespan.
class Objective {
public:
    Objective() = default;

    static std::vector<Objective> all();
    /// Throws InputError if no objective has this name.
    static Objective named(const Node& name);

    /// As in options and stores, so it may never change.
    std::string name() const;
    /// Its costs in a sentence, as in "the best-known makespan".
    std::string noun() const;

    CostScale scale(const Shop& shop) const;
    /// From the schedule alone, as the checker needs it. No search uses this.
    Cost cost_of(const Shop& shop, const Schedule& schedule) const;

    bool operator==(const Objective&) const = default;

private:
    explicit Objective(std::size_t row) : row_{row} {}

    std::size_t row_ = 0;  ///< In the table of objective.cpp.
};

}  // namespace shoplab
