#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "model/instance.hpp"
#include "model/parameter.hpp"

namespace shoplab {

class Run;

/// What an algorithm returns. The caller decodes it, checks the schedule, and holds it to `cost`.
struct Solution {
    Encoding encoding;
    Cost cost = Cost::none();
    std::int64_t iterations = 0;
    Cost lower_bound;              ///< A bound that the algorithm proved. Equal to `cost`, it is a proof of optimality.
    std::vector<double> measures;  ///< A value for each of Algorithm::measures.
};

/// Thrown by an algorithm that ends without a feasible schedule.
class NoSchedule : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Algorithm {
    enum class Kind {
        constructive,   ///< Uses neither seed nor budget, and runs to its end. Computed once per instance.
        deterministic,  ///< Uses the budget but not the seed. Computed once per instance.
        randomized,
    };

    std::string name;
    std::string help;
    Kind kind = Kind::randomized;
    Parameters parameters;
    std::function<Solution(const Instance&, const Settings&, Run&)> solve;
    /// Optional: true for settings under which a randomized algorithm does not depend on the seed.
    std::function<bool(const Settings&)> ignores_seed;
    /// Optional: throws InputError if the algorithm cannot run here, for example without a program that it calls.
    /// Called before the first run.
    std::function<void(const Settings&)> require;
    /// The names of further figures that each run records. They become columns of runs.csv. Stores keep the values by
    /// position, so new names go at the end.
    std::vector<std::string> measures;
    /// Optional: why it cannot solve this instance, or "" if it can. Called before the first run.
    std::function<std::string(const Instance&)> refuses;
};

/// Adapts a function of a problem's own instance type to Algorithm::solve.
template <class Concrete>
auto solver(Solution (*solve)(const Concrete&, const Settings&, Run&)) {
    return [solve](const Instance& instance, const Settings& settings, Run& run) {
        return solve(dynamic_cast<const Concrete&>(instance), settings, run);
    };
}

}  // namespace shoplab
