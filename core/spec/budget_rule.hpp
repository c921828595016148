#pragma once

#include "io/node.hpp"
#include "search/budget.hpp"
#include "spec/faults.hpp"

namespace shoplab {

/// A spec's `budget`: limits as formulas in n and m.
class BudgetRule {
public:
    /// No limit.
    BudgetRule() = default;
    explicit BudgetRule(Node node);
    /// Notes every fault. A limit that has one becomes 1, so that the rest of the spec can be checked.
    static BudgetRule read(const Node& node, Faults& faults);

    bool is_empty() const { return node_.keys().empty(); }
    const Node& node() const { return node_; }

    /// The limits for an instance, each multiplied by `scale`. Iterations are rounded, and at least 1.
    Budget resolve(int jobs, int machines, double scale) const;

private:
    Node node_;
};

}  // namespace shoplab
