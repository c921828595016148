#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/matrix_file.hpp"
#include "io/csv.hpp"
#include "model/problem.hpp"

namespace shoplab {

/// What it takes to make an instance again, before its options are applied. Stores keep it.
struct Origin {
    enum class Kind { built_in, generated, file };

    Kind kind = Kind::built_in;
    std::string source;  ///< The built-in name, the generator's settings as JSON, or the file's path.
    std::string part;    ///< The generator's seed, or which instance of the file.
    std::shared_ptr<const std::string> text;  ///< The file's content, and then the table of jobs that it names, if any.

    bool has_table() const;
};

struct NamedOrigin {
    std::string name;
    Origin origin;
};

Origin generated_origin(const Settings& settings, std::uint64_t seed);

/// The instances that `FILE`, `FILE#3` or `FILE#car1` stands for. A lone instance is named by the file's stem.
std::vector<NamedOrigin> origins_in_file(const Catalog& catalog, const std::filesystem::path& path);

/// The one instance that a built-in name or a file stands for.
NamedOrigin find_origin(const Catalog& catalog, const std::string& argument);

/// An origin whose file, if it has one, is parsed.
class ParsedOrigin {
public:
    ParsedOrigin(const Catalog& catalog, Origin origin);

    /// The problem that a native document names, or null.
    const Problem* named_problem() const { return named_problem_; }
    InstancePointer load(const Problem& problem, const Settings& options) const;

private:
    void parse_native();
    Origin origin_;
    Place place_;
    std::optional<Node> document_;
    std::optional<Matrix> matrix_;
    std::optional<Csv> table_;
    const Problem* named_problem_ = nullptr;
};

}  // namespace shoplab
