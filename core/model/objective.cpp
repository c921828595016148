#include "model/objective.hpp"

#include <array>

#include "base/text.hpp"
#include "model/shop.hpp"

namespace shoplab {
namespace {

using Term = Objective::Term;

struct ObjectiveRow {
    const char* name;
    const char* noun;
    const char* plural;
    Term term;
    bool is_sum = true;
    bool is_weighted = false;
};

constexpr std::array<ObjectiveRow, 8> objective_rows{{
    {"makespan", "makespan", "makespans", Term::completion, false},
    {"flow-time", "flow time", "flow times", Term::flow_time},
    {"weighted-flow-time", "weighted flow time", "weighted flow times", Term::flow_time, true, true},
    {"tardiness", "tardiness", "tardiness values", Term::tardiness},
    {"weighted-tardiness", "weighted tardiness", "weighted tardiness values", Term::tardiness, true, true},
    {"max-tardiness", "greatest tardiness", "greatest tardiness values", Term::tardiness, false},
    {"tardy-jobs", "number of tardy jobs", "numbers of tardy jobs", Term::is_tardy},
    {"own", "cost", "costs", Term::completion, false},
}};

}  // namespace

std::vector<Objective> Objective::all() {
    std::vector<Objective> objectives;
    for (std::size_t row = 0; row + 1 < objective_rows.size(); ++row) objectives.push_back(Objective{row});
    return objectives;
}

Objective Objective::foreign() { return Objective{objective_rows.size() - 1}; }

Objective Objective::named(const Node& name) {
    return Objective{static_cast<std::size_t>(name.as_choice(names_of(objective_rows)))};
}

std::string Objective::name() const { return objective_rows[row_].name; }
std::string Objective::noun() const { return objective_rows[row_].noun; }
std::string Objective::plural() const { return objective_rows[row_].plural; }
Term Objective::term() const { return objective_rows[row_].term; }
bool Objective::is_sum() const { return objective_rows[row_].is_sum; }
bool Objective::is_weighted() const { return objective_rows[row_].is_weighted; }

CostScale Objective::scale(const Shop& shop) const {
    if (*this == foreign()) return {6};
    return {term() == Term::is_tardy ? 0 : shop.scale.decimals + (is_weighted() ? shop.dates.weight_decimals : 0)};
}

Cost Objective::cost_of(const Shop& shop, const Schedule& schedule) const {
    return is_makespan() ? Cost{makespan_of(schedule)} : cost_of(shop, completions_of(shop, schedule));
}

Cost Objective::cost_of(const Shop& shop, std::span<const Time> completions) const {
    std::int64_t cost = 0;
    for (int job = 0; job < std::ssize(completions); ++job) {
        std::int64_t own = completions[job];
        if (term() == Term::flow_time) own -= shop.dates.release(job);
        if (needs_due_dates()) own = std::max<Time>(own - shop.dates.due(job), 0);
        if (term() == Term::is_tardy) own = own > 0 ? 1 : 0;
        // The schedule may be anyone's, with any times. Those of our own searches never come near the limit.
        if (is_weighted() && __builtin_mul_overflow(own, shop.dates.weight(job), &own)) own = never;
        own = std::clamp(own, -never, never);
        cost = std::clamp(is_sum() ? cost + own : std::max(cost, own), -never, never);
    }
    return Cost{cost};
}

std::vector<Time> completions_of(const Shop& shop, const Schedule& schedule) {
    std::vector<Time> completions(shop.jobs.size());
    for (const Operation& operation : schedule)
        completions[operation.job] = std::max(completions[operation.job], operation.end);
    return completions;
}

}  // namespace shoplab
