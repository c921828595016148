#pragma once

#include "model/problem.hpp"
#include "spec/faults.hpp"

namespace shoplab {

struct Scenario {
    std::string name;
    Settings options;   ///< Its own, over the spec's.
    Settings features;  ///< The options that any scenario names.
};

/// A spec's `options` and `scenarios`.
struct Scenarios {
    Settings shared;
    std::vector<Scenario> items;  ///< Without those that have a fault.

    Scenarios(const Node& options, const Node& scenarios, const Problem& problem, Faults& faults);
};

}  // namespace shoplab
