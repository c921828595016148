#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string_view>

#include "plan/campaign.hpp"
#include "search/run.hpp"

namespace shoplab {

class StoreView;

/// The program and machine that did a run.
struct Build {
    std::string name;
    std::string compiler;
    std::string host;
    std::string processor;
    std::string vector_target;

    static Build current();
    bool operator==(const Build&) const = default;
};

/// The figures of a run that are small enough to hold for millions.
struct RunFigures {
    std::int64_t row = 0;  ///< Its id in the store.
    Cost cost;
    Time makespan = 0;  ///< For the column of that name.
    Cost lower_bound;
    std::int64_t iterations = 0;
    double cpu_seconds = 0;
    double wall_seconds = 0;
    double time_to_best = 0;
    int build = 0;
    bool ok = false;
    bool unchecked = false;  ///< It is a bare cost from an external program.
    float pace = 0;          ///< As in Outcome.
    float cost_error = -1;   ///< In the user's units. It is negative unless the cost was measured on samples.
};

/// A row of the store.
struct StoredRun {
    RunFigures figures;
    std::string status;
    std::string message;
    std::string measures;  ///< Packed.
};

/// Reads the store of an output folder, also while a campaign writes to it. It never writes to the folder.
class StoreReader {
public:
    struct LastCampaign {
        Plan plan;
        std::string spec_text;
        std::string started;
    };

    /// Whether the folder has a store with any tables.
    static bool exists(const std::filesystem::path& folder);

    explicit StoreReader(std::filesystem::path folder);
    ~StoreReader();

    const std::filesystem::path& folder() const { return folder_; }
    LastCampaign last_campaign() const;
    /// Its plan as it is stored, which is much quicker to compare than to read.
    std::string last_plan_text() const;
    std::map<int, Build> builds() const;

    /// Calls `visit` with the plan's number for each stored run that belongs to it, oldest first. A run that failed may
    /// come again. Returns how many rows belong to no run of the plan.
    std::size_t scan(const Plan& plan, const std::function<void(std::size_t index, const StoredRun&)>& visit) const;

    std::vector<Trace> traces(const std::vector<std::int64_t>& rows) const;
    Encoding solution(std::int64_t row) const;
    Recipe recipe(const Case& item) const;

private:
    /// The rows of a query as text. `argument` is for its `?`, if it has one.
    std::vector<std::vector<std::string>> select(const std::string& query, const std::string& argument = "") const;

    std::filesystem::path folder_;
    std::unique_ptr<StoreView> view_;
};

}  // namespace shoplab
