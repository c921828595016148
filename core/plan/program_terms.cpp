#include "plan/program_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shoplab {

void prepare_for_programs(const std::vector<std::string>& formats, Campaign& campaign) {
    const std::set<std::string> distinct{formats.begin(), formats.end()};
    campaign.passes_users_files = distinct.size() == 1 && !distinct.contains("");
    const auto is_automatic = [](const Method& of) {
        return of.program && of.program->format() == InstanceFormat::automatic;
    };
    if (distinct.size() > 1 && std::ranges::any_of(campaign.methods, is_automatic)) {
        campaign.warnings.emplace_back(
            "the instances are not all files of one format, so external programs get them all as JSON; instance_format "
            "chooses another");
    }

    const auto has_own_cost = [](const Method& of) { return of.program && of.program->has_own_cost(); };
    if (std::ranges::none_of(campaign.methods, has_own_cost)) return;
    if (const auto other = std::ranges::find_if_not(campaign.methods, has_own_cost); other != campaign.methods.end()) {
        throw InputError{Place{campaign.race_place.source},
                         fmt::format("the cost of a program with 'cost: any' cannot be compared with that of {}; give "
                                     "them separate specs",
                                     campaign.plan.entries[other - campaign.methods.begin()].label)};
    }
    for (Case& item : campaign.plan.cases) {
        item.objective = Objective::foreign();
        item.cost_scale = item.objective.scale({});
        item.best_known.reset();
        item.statistic.clear();
    }
}

}  // namespace shoplab
