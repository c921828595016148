#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <unordered_map>

#include "plan/plan.hpp"

namespace shoplab {

/// A stored run's key, as ids of the store's tables.
struct RunKey {
    std::int64_t instance = 0;
    std::int64_t configuration = 0;
    std::int64_t budget = 0;
    std::int64_t seed = 0;
};

/// Finds the runs of a plan that a key stands for. There are several if the plan has one instance or setting twice.
class RunMatcher {
public:
    using Ids = std::unordered_map<std::string, std::int64_t>;
    /// A store's ids, by the text that is unique in each table.
    struct Tables {
        Ids instances;
        Ids configurations;
        Ids budgets;
    };

    static Tables read_tables(SQLite::Database& database);
    RunMatcher(const Tables& tables, const Plan& plan);

    void match(const RunKey& key, std::vector<std::size_t>& indices) const;

private:
    const Plan& plan_;
    std::unordered_map<std::int64_t, std::vector<std::size_t>> cases_;
    std::unordered_map<std::int64_t, std::vector<std::size_t>> configurations_;
    std::vector<std::int64_t> budgets_;  ///< By case and entry.
};

}  // namespace shoplab
