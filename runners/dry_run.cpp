#include "dry_run.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "render/table.hpp"

namespace shoplab::cli {

std::string describe_design(const Campaign& campaign) {
    constexpr std::size_t most_files = 20;
    const Plan& plan = campaign.plan;
    const std::size_t scenarios = std::max<std::size_t>(plan.scenarios.keys().size(), 1);
    const bool sampled = plan.race && plan.race->sampled;
    const bool open_ended = plan.race && plan.race->rules.has_budget() && !campaign.fixes_replications;
    std::string out =
        fmt::format("{}: {}, {}, {}, {}\n", plan.name, count_of(plan.cases.size() / scenarios, "instance"),
                    count_of(scenarios, "scenario"),
                    sampled ? "sampled configurations" : count_of(plan.configurations.size(), "configuration"),
                    open_ended ? "replications as needed" : count_of(plan.replications, "replication"));
    std::vector<std::string> objectives;
    for (const Objective objective : plan.objectives()) objectives.push_back(objective.name());
    if (objectives != std::vector{Objective{}.name()}) out += "objective  " + join(objectives) + "\n";
    for (std::size_t index = 0; index < std::min(campaign.readings.size(), most_files); ++index)
        out += "read       " + one_line(campaign.readings[index]) + "\n";
    if (campaign.readings.size() > most_files)
        out += fmt::format("           and {} more\n", campaign.readings.size() - most_files);
    return out;
}

std::string describe_time(double cpu_seconds, double wall_seconds, int threads) {
    return fmt::format("CPU hours  {}\nwall time  about {} on {}\n", Cell::significant(cpu_seconds / 3600, 3).text,
                       format_duration(wall_seconds), count_of(threads, "thread"));
}

}  // namespace shoplab::cli
