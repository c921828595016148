#include "spec/budget_rule.hpp"

#include <fmt/format.h>

#include <cmath>

#include "spec/formula.hpp"

namespace shoplab {

namespace {

const std::vector<std::string> budget_keys{"iterations", "cpu_seconds", "seconds", "threads"};

}  // namespace

BudgetRule BudgetRule::read(const Node& node, Faults& faults) {
    const std::size_t earlier = faults.count();
    Node limits{Node::Kind::map, "", node.place()};
    BudgetRule rule;
    faults.attempt(node.place(), [&] {
        const Node known = faults.with_known_keys(node, budget_keys);
        for (const Node& key : known.keys()) {
            const Node& formula = known.at(key.as_text());
            const bool sound =
                faults.attempt(key.place(), [&] { evaluate_formula(formula.as_text(), 1, 1, formula.place()); });
            limits.add(key, sound ? formula : Node::integer(1));
        }
        rule = BudgetRule{faults.count() == earlier ? node : limits};
    });
    return rule.is_empty() && faults.count() > earlier ? BudgetRule{Node::map({{"iterations", Node::integer(1)}})}
                                                       : rule;
}

BudgetRule::BudgetRule(Node node) : node_{std::move(node)} {
    node_.allow_keys(budget_keys);
    if (const Node* threads = node_.find("threads"); threads != nullptr && node_.find("seconds") == nullptr) {
        threads->fail("threads fixes the width of a wall-clock run, so it needs 'seconds'");
    }
    for (const Node& formula : node_.values()) evaluate_formula(formula.as_text(), 1, 1, formula.place());
}

Budget BudgetRule::resolve(int jobs, int machines, double scale) const {
    const auto limit = [&](const char* key, double most) -> std::optional<double> {
        const Node* formula = node_.find(key);
        if (formula == nullptr) return std::nullopt;
        const double value = evaluate_formula(formula->as_text(), jobs, machines, formula->place()) * scale;
        if (!(value > 0 && value <= most)) {
            formula->fail(fmt::format("{} must be above 0 and at most {:g}, but is {:g} for n = {} and m = {}", key,
                                      most, value, jobs, machines));
        }
        return value;
    };
    Budget budget{std::nullopt, limit("cpu_seconds", 1e9), limit("seconds", 1e9)};
    if (const auto iterations = limit("iterations", 1e18)) budget.iterations = std::max(1LL, std::llround(*iterations));
    if (const Node* threads = node_.find("threads")) budget.threads = static_cast<int>(threads->as_integer(1, 4096));
    return budget;
}

}  // namespace shoplab
