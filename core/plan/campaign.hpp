#pragma once

#include <filesystem>

#include "base/notices.hpp"
#include "external/program.hpp"
#include "formats/origin.hpp"
#include "plan/plan.hpp"
#include "spec/grid.hpp"

namespace shoplab {

/// How to make the instance of a case.
struct Recipe {
    Origin origin;
    Settings options;

    InstancePointer load(const Catalog& catalog, const Problem& problem) const {
        const Notices unheard;  // They were given when the spec was read.
                                // A recipe from an older store lacks the newer options.
        return ParsedOrigin{catalog, origin}.load(problem, problem.read_options(options.to_node()));
    }
};

/// What runs an entry of the plan.
struct Method {
    const Algorithm* algorithm = nullptr;
    std::shared_ptr<const ExternalProgram> program;  ///< For `external`. It owns the algorithm.
    std::vector<Grid::Range> ranges;

    /// If it has one, its one configuration only stands for those that a race will sample.
    const ParameterSpace* space() const { return program ? program->space() : nullptr; }
};

/// A plan with all that it takes to run it. It holds no instance: they are made when their runs come up.
struct Campaign {
    const Catalog* catalog = nullptr;
    const Problem* problem = nullptr;
    Plan plan;
    std::vector<Recipe> recipes;  ///< By case.
    std::vector<Method> methods;  ///< By entry.
    RaceRules race_rules;
    Place race_place;
    bool fixes_replications = false;  ///< Whether the spec gives their number.
    bool passes_users_files = false;  ///< Whether all instances are files of one format, for external programs.
    std::string spec_text;
    std::vector<std::string> warnings;
    std::vector<std::string> readings;  ///< What was read, for each instance from a file.

    InstancePointer load(std::size_t in_case) const { return recipes[in_case].load(*catalog, *problem); }
    const Method& method(std::size_t configuration) const { return methods[plan.configurations[configuration].entry]; }
    const Algorithm& algorithm(std::size_t configuration) const { return *method(configuration).algorithm; }
    /// Sets a configuration's name, and whether it is seeded, from its settings and levels.
    void complete(Configuration& configuration) const;
    /// results/NAME.
    std::filesystem::path default_folder() const;
};

/// Only a race takes ranges.
enum class Purpose { run, race };

/// Reads a spec and validates all of it, every instance included. Throws InputError, with every mistake found.
Campaign read_campaign(const Catalog& catalog, const std::filesystem::path& path, double budget_scale = 1,
                       Purpose purpose = Purpose::run);
/// As above, for the text of a spec at `path`.
Campaign parse_campaign(const Catalog& catalog, std::string text, const std::filesystem::path& path,
                        double budget_scale = 1, Purpose purpose = Purpose::run);

/// The digest of a Case.
std::string case_digest(const Problem& problem, const Instance& instance, const Settings& options);

}  // namespace shoplab
