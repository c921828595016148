#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/parameter.hpp"
#include "spec/faults.hpp"

namespace shoplab {

/// A figure from a paper, with the columns that say where it belongs, such as instance=ta004 scenario=loop.
struct PublishedValue {
    Settings keys;
    double value = 0;
    Place place;
};
using PublishedValues = std::vector<PublishedValue>;

/// The keys of a spec that change no run, only how results are shown: `reference`, `best_known`, `analysis`, `report`,
/// `published`.
struct Presentation {
    enum class Reference { best_known, campaign_best, lower_bound, algorithm };

    /// What the tables, tests and figures are of. By default, the objective decides.
    enum class Measure { by_objective, rpd, rdi };

    Reference reference = Reference::best_known;
    std::string reference_algorithm;  ///< A label.
    PublishedValues best_known;       ///< Each has the key `instance`.

    Measure measure = Measure::by_objective;
    bool interactions = false;
    bool configuration_means = false;  ///< The ANOVA takes one mean per configuration, and not the runs.
    double alpha = 0.05;
    std::vector<std::string> features;  ///< Further factors of the ANOVA.

    std::vector<std::vector<std::string>> groupings;
    std::optional<double> target;     ///< The RPD or RDI that a run is to reach.
    std::vector<std::string> versus;  ///< None, or two labels or configurations to plot against each other.

    std::string source;
    PublishedValues costs;  ///< Those without the key `objective` are for the default one.
    PublishedValues arpd;
    PublishedValues f;

    /// Reads those keys of `spec`. Published tables may be CSV files in `folder`.
    static Presentation read(const Node& spec, const std::filesystem::path& folder);
    /// As above, but what has a fault is noted and left out.
    static Presentation read(const Node& spec, const std::filesystem::path& folder, Faults& faults);
    /// A mapping that read() takes back, with the tables inside it.
    Node to_node() const;
};

/// The level of tests and intervals.
double read_alpha(const Node& node);

}  // namespace shoplab
