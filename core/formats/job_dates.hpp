#pragma once

#include <functional>

#include <span>
#include "base/random.hpp"
#include "formats/matrix_file.hpp"
#include "model/parameter.hpp"
#include "model/shop.hpp"

namespace shoplab {

// The key `objective` of a document, and the keys `release`, `due` and `weight` of its jobs.

/// The option `objective`, which wins over the key.
Parameter objective_option();

/// An objective and job dates as the user wrote them. Read them first, let them admit() the scale before the times
/// become ticks, and then apply() them.
class DatesDraft {
public:
    /// From a native document whose `jobs` is a list. The problem's reader must allow those keys.
    DatesDraft(const Node& document, const Settings& options);
    DatesDraft(const Matrix& matrix, const Settings& options, const Place& place);
    /// Those of with_generated_dates(), for an instance that is made without a document.
    DatesDraft(const Settings& generator, std::uint64_t seed, int jobs, double span, const Settings& options);

    void admit(TimeScale& scale) const;
    /// Sets the shop's dates and objective. No job may end more than `span` after the last release. Refuses an
    /// objective that lacks its due dates, and sums that could pass most_cost.
    void apply(Shop& shop, Time span) const;

private:
    void choose_objective(const Node* key, const Settings& options);

    Place place_;
    Objective objective_;
    std::vector<Decimal> releases_;
    std::vector<std::optional<Decimal>> dues_;
    std::vector<Decimal> weights_;
};

/// Adds the keys that are not at their default to a job's mapping, and to a document. Without any, digests stay the
/// same.
void add_dates(const Shop& shop, int job, Node& entry);
void add_objective(const Shop& shop, Node& document);

/// The same as a text for a digest; empty without any.
std::string describe_dates(const Shop& shop);

/// For a problem that has the makespan alone: refuses those keys, and the option, by name.
void refuse_dates(const std::string& problem, const Node& document, const Settings& options);

/// `own`, and then the generator settings `tardiness_factor`, `due_range`, `release_range` and `max_weight`.
Parameters with_date_parameters(Parameters own);

/// `document` with the dates that those settings ask for, which by default are none. Due dates are uniform on
/// span·(1 - tardiness_factor ± due_range / 2), as in Potts and Van Wassenhove (1982), and never below 0. `span` is a
/// lower bound on the makespan, in the instance's units.
Node with_generated_dates(const Node& document, const Settings& settings, std::uint64_t seed, double span);

/// That span for flow lines, whose `times` are by job and machine: the greatest least head, load of a line and least
/// tail of a machine, as in Taillard (1993), with `setup` for each job. Generated instances depend on it, so it may
/// never change.
double flow_span(std::span<const Time> times, int machines, int lines, double setup);

}  // namespace shoplab
