#pragma once

#include <filesystem>

#include "experiment/plan.hpp"
#include "model/origin.hpp"

namespace shoplab {

/// How to make the instance of a case.
struct Recipe {
    Origin origin;
    Settings options;

    InstancePointer load(const Catalog& catalog, const Problem& problem) const {
        return ParsedOrigin{catalog, origin}.load(problem, options);
    }
};

/// A plan with all that it takes to run it. It holds no instance: they are made when their runs come up.
struct Campaign {
    const Catalog* catalog = nullptr;
    const Problem* problem = nullptr;
    Plan plan;
    std::vector<Recipe> recipes;  ///< By case.
    std::string spec_text;
    std::vector<std::string> warnings;

    InstancePointer load(std::size_t in_case) const { return recipes[in_case].load(*catalog, *problem); }
    const Algorithm& algorithm(std::size_t configuration) const {
        return problem->algorithm(Node::string(plan.entry_of(configuration).algorithm));
    }
    /// results/NAME.
    std::filesystem::path default_folder() const;
};

/// Reads a spec and validates all of it, every instance included. Throws InputError.
Campaign read_campaign(const Catalog& catalog, const std::filesystem::path& path, double budget_scale = 1);
/// As above, for the text of a spec at `path`.
Campaign parse_campaign(const Catalog& catalog, std::string text, const std::filesystem::path& path,
                        double budget_scale = 1);

/// The digest of a Case.
std::string case_digest(const Problem& problem, const Instance& instance, const Settings& options);

}  // namespace shoplab
