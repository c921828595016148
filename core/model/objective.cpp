#include "model/objective.hpp"

#include <array>

#include "base/text.hpp"
#include "model/shop.hpp"

namespace shoplab {
namespace {

struct ObjectiveRow {
    const char* name;
    const char* noun;
    Time (*cost)(const Schedule&);
};

constexpr std::array<ObjectiveRow, 1> objective_rows{{{"makespan", "makespan", makespan_of}}};

}  // namespace

std::vector<Objective> Objective::all() {
    std::vector<Objective> objectives;
    for (std::size_t row = 0; row < objective_rows.size(); ++row) objectives.push_back(Objective{row});
    return objectives;
}

Objective Objective::named(const Node& name) { return all()[name.as_choice(names_of(objective_rows))]; }

std::string Objective::name() const { return objective_rows[row_].name; }

std::string Objective::noun() const { return objective_rows[row_].noun; }

CostScale Objective::scale(const Shop& shop) const { return {shop.scale.decimals}; }

Cost Objective::cost_of(const Shop& /*shop*/, const Schedule& schedule) const {
    return Cost{objective_rows[row_].cost(schedule)};
}

}  // namespace shoplab
