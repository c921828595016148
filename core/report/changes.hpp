#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiment/results.hpp"

namespace shoplab {

struct Tolerances {
    double alpha = 0.05;     ///< For all tests together.
    double makespan = 0.25;  ///< The smallest changes that matter, in percent.
    double throughput = 10;
};

/// How one figure of a configuration changed, in percent of the baseline.
struct Change {
    enum class Verdict { untested, same, better, worse };

    std::size_t pairs = 0;
    double raw = 0;
    double percent = 0;  ///< At an equal pace of the machine.
    std::optional<std::pair<double, double>> interval;
    std::optional<double> p;  ///< With Holm's correction.
    Verdict verdict = Verdict::untested;
};

struct ConfigurationChanges {
    std::string name;
    std::size_t missing = 0;  ///< Runs of the new plan that are not done, and runs of the baseline that it lacks.
    std::size_t failed = 0;
    Change makespan;
    Change throughput;  ///< Iterations per CPU second.

    /// Such as "makespan +0.52%" and "3 runs missing". Empty if all is well.
    std::vector<std::string> regressions() const;
};

struct CampaignChanges {
    std::string name;
    std::vector<std::string> notes;  ///< What differs besides the results.
    std::vector<ConfigurationChanges> configurations;
};

/// What `compare` finds.
struct Changes {
    Tolerances tolerances;
    std::vector<CampaignChanges> campaigns;

    /// Several campaigns are matched by name. Throws InputError if two that are matched have different problems.
    Changes(const std::vector<Results>& base, const std::vector<Results>& next, const Tolerances& with);

    /// A line for each configuration that has any.
    std::vector<std::string> regressions() const;
};

/// The campaign in an output folder, or those of a list of specs.
std::vector<Results> read_results(const std::filesystem::path& folder);

/// "+0.52".
std::string format_change(double percent, int decimals);

}  // namespace shoplab
