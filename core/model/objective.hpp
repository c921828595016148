#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/node.hpp"
#include "model/cost.hpp"
#include "model/schedule.hpp"

namespace shoplab {

struct Shop;

/// How a schedule becomes a cost: each job's completion gives a term, and the cost is the greatest or the sum of those.
/// Every term grows with the completion. The default is the makespan.
class Objective {
public:
    /// What a job's completion C counts as.
    enum class Term {
        completion,
        flow_time,  ///< C - release.
        tardiness,  ///< max(0, C - due).
        is_tardy,   ///< 1 if C > due.
    };

    Objective() = default;

    /// Those that an instance may have.
    static std::vector<Objective> all();
    /// The cost of an external program that has its own. No schedule gives it, and no bound holds for it.
    static Objective foreign();
    /// Throws InputError if no objective has this name. foreign() has one too.
    static Objective named(const Node& name);

    /// As in options and stores, so it may never change.
    std::string name() const;
    /// Its costs in a sentence, as in "the best-known makespan".
    std::string noun() const;
    std::string plural() const;

    Term term() const;
    bool is_sum() const;
    bool is_weighted() const;
    bool is_makespan() const { return *this == Objective{}; }
    /// The best cost of these is often 0.
    bool needs_due_dates() const { return term() == Term::tardiness || term() == Term::is_tardy; }

    CostScale scale(const Shop& shop) const;
    /// These two are for checkers, tests and plain twins. A search has evaluators of its own.
    Cost cost_of(const Shop& shop, const Schedule& schedule) const;
    Cost cost_of(const Shop& shop, std::span<const Time> completions) const;

    bool operator==(const Objective&) const = default;

private:
    explicit Objective(std::size_t row) : row_{row} {}

    std::size_t row_ = 0;  ///< In the table of objective.cpp.
};

/// By job: the end of its last operation.
std::vector<Time> completions_of(const Shop& shop, const Schedule& schedule);

}  // namespace shoplab
