#pragma once

#include <filesystem>
#include <memory>

#include "model/problem.hpp"

namespace shoplab {

/// What it takes to make an instance again, before its options are applied. Stores keep it.
struct Origin {
    enum class Kind { built_in, generated, file };

    Kind kind = Kind::built_in;
    std::string source;  ///< The built-in name, the generator's settings as JSON, or the file's path.
    std::string part;    ///< The generator's seed, which instance of the file, or which sheet.
    std::shared_ptr<const std::string> text;  ///< The file's bytes, and then those of the table of jobs that it names.
    bool is_one_of_several = false;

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

/// An origin that is ready to load under any options. A document is parsed once.
class ParsedOrigin {
public:
    ParsedOrigin(const Catalog& catalog, Origin origin);

    /// Complete in itself: it has the table of jobs that its document names.
    const Origin& origin() const { return origin_; }
    /// The problem that a native document names, or null.
    const Problem* named_problem() const { return named_problem_; }

    /// Sets `layout` to the form of the file in words, if it is given. What the reader assumes goes to notice().
    InstancePointer load(const Problem& problem, const Settings& options, std::string* layout = nullptr) const;

private:
    void attach_table();
    InstancePointer load_document(const Problem& problem, const Settings& options, std::string& layout) const;
    InstancePointer load_plain_file(const Problem& problem, const Settings& options, std::string& layout) const;

    Origin origin_;
    Place place_;
    std::optional<Node> document_;
    std::optional<Place> table_place_;
    const Problem* named_problem_ = nullptr;
};

/// "a table with a row for each job: 5 jobs on 3 machines (saw, mill, pack)".
std::string describe_reading(const std::string& layout, const Instance& instance);

}  // namespace shoplab
