#include "store/run_matcher.hpp"

#include "store/database.hpp"

namespace shoplab {

RunMatcher::Tables RunMatcher::read_tables(SQLite::Database& database) {
    const auto ids = [&](const char* query) {
        Ids found;
        for (SQLite::Statement rows{database, query}; rows.executeStep();)
            found.emplace(rows.getColumn(0).getString(), rows.getColumn(1).getInt64());
        return found;
    };
    return {ids("SELECT digest, id FROM instances"),
            ids("SELECT algorithm || ' ' || parameters, id FROM configurations"),
            ids("SELECT limits, id FROM budgets")};
}

RunMatcher::RunMatcher(const Tables& tables, const Plan& plan) : plan_{plan} {
    const auto find = [](const Ids& known, const std::string& key) {
        const auto found = known.find(key);
        return found == known.end() ? -1 : found->second;
    };
    for (std::size_t index = 0; index < plan.cases.size(); ++index) {
        cases_[find(tables.instances, plan.cases[index].digest)].push_back(index);
        for (std::size_t entry = 0; entry < plan.entries.size(); ++entry)
            budgets_.push_back(find(tables.budgets, plan.budget(index, entry).describe()));
    }
    for (std::size_t index = 0; index < plan.configurations.size(); ++index)
        configurations_[find(tables.configurations, plan.entry_of(index).algorithm + " " + plan.key_of(index))]
            .push_back(index);
}

void RunMatcher::match(const RunKey& key, std::vector<std::size_t>& indices) const {
    indices.clear();
    const auto cases = cases_.find(key.instance);
    const auto configurations = configurations_.find(key.configuration);
    if (cases == cases_.end() || configurations == configurations_.end()) return;
    for (const std::size_t in_case : cases->second) {
        for (const std::size_t index : configurations->second) {
            const Configuration& item = plan_.configurations[index];
            if (budgets_[(in_case * plan_.entries.size()) + item.entry] != key.budget) continue;
            const std::int64_t replication = key.seed - (item.seeded ? plan_.run_seed({in_case}) : no_seed);
            if (replication >= 0 && replication < plan_.runs_of(index))
                indices.push_back(plan_.index({in_case, index, static_cast<int>(replication)}));
        }
    }
}

}  // namespace shoplab
