#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/algorithm.hpp"

namespace shoplab {

class JobTable;
struct Matrix;

using InstancePointer = std::shared_ptr<const Instance>;

/// A scheduling problem: how its instances are read and made, and what solves them. The functions throw InputError.
struct Problem {
    std::string name;
    std::string help;
    Parameters options;    ///< What `--option` and scenarios set.
    Parameters generator;  ///< What `generate` sets. All but `jobs` and `machines` become instance features.
    std::vector<Algorithm> algorithms;

    /// An instance from a native document, whose keys include `problem`.
    std::function<InstancePointer(const Node& document, const Settings& options)> read;
    /// Optional: an instance from a bare matrix.
    std::function<InstancePointer(const Matrix& matrix, const Settings& options, const Place& place)> read_matrix;
    /// A native document. The same settings and seed must give the same one in every release.
    std::function<Node(const Settings& settings, std::uint64_t seed)> generate;
    /// Optional: the best cost in the literature for exactly this instance and these options.
    std::function<std::optional<Cost>(const Instance&)> best_known;

    /// Optional: the instance of generate(settings, seed) with `options` applied, made without the document.
    std::function<InstancePointer(const Settings& settings, std::uint64_t seed, const Settings& options)> make;
    /// Optional: the native document for a file in a format of this problem's own, or nothing if `text` is not in one.
    /// `part` is what follows `#` in `FILE#1`, or empty.
    std::function<std::optional<Node>(const std::string& text, const std::string& part, const Place& place)> convert;

    /// Optional: `document` with the jobs of a table. For a table on its own, `document` is an empty mapping.
    std::function<Node(JobTable& table, const Node& document)> read_table;

    const Algorithm& algorithm(const Node& algorithm_name) const;
    Settings read_options(const Node& given) const { return Settings{options, given, name, "option"}; }
    /// " servers=2 loop=true", for the options that change the instance. It is part of a run's key.
    std::string describe_changes(const Settings& given) const;
};

using Catalog = std::vector<Problem>;

const Problem& find_problem(const Catalog& catalog, const Node& name);

}  // namespace shoplab
