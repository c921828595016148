#pragma once

#include "analysis/results.hpp"

namespace shoplab {

/// A campaign, or its part of one objective, with the name that it has among others.
struct NamedResults {
    std::string name;
    Results results;
};

/// Several campaigns of one problem and objective as if they were one. It has the cases that all have, which are
/// matched by content and options, and each campaign's configurations under its name.
struct JointResults {
    Results results;                   ///< Its plan has no budgets. It may have no case.
    std::vector<std::size_t> sources;  ///< By configuration: its campaign.
    bool budgets_differ = false;       ///< Whether the campaigns gave their searches other limits on some case.

    explicit JointResults(const std::vector<NamedResults>& campaigns);
};

}  // namespace shoplab
