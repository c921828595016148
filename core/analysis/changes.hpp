#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/results.hpp"

namespace shoplab {

struct Tolerances {
    double alpha = 0.05;  ///< For all tests together.
    double cost = 0.25;   ///< The smallest changes that matter, in percent.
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
    Change cost;
    Change throughput;  ///< Iterations per CPU second.

    bool has_regression() const {
        return cost.verdict == Change::Verdict::worse || throughput.verdict == Change::Verdict::worse ||
               missing + failed > 0;
    }
};

/// Something that differs between two campaigns besides their results.
struct Difference {
    enum class Kind { only_new, only_base, setting, content, parameters, budget, no_baseline, pace };

    Kind kind = Kind::setting;
    std::vector<std::string>
        subjects;  ///< A setting's name, instances, configurations, or a configuration and an instance.
    std::vector<std::string> now;
    std::vector<std::string> before;
    double amount = 0;  ///< The runs without a baseline, or the change of pace in percent.
};

struct CampaignChanges {
    std::string name;
    std::string cost_noun;
    std::vector<Difference> differences;
    std::vector<ConfigurationChanges> configurations;
};

/// What `compare` finds.
struct Changes {
    Tolerances tolerances;
    std::vector<CampaignChanges> campaigns;

    /// Several campaigns are matched by name, and each objective of a campaign counts as one. Throws InputError if two
    /// that are matched have different problems.
    Changes(const std::vector<Results>& base, const std::vector<Results>& next, const Tolerances& with);

    /// The noun that all campaigns share, or else "cost".
    std::string cost_noun() const;
};

/// The campaign in an output folder, or those of a list of specs.
std::vector<Results> read_results(const std::filesystem::path& folder);

}  // namespace shoplab
