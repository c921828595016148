#pragma once

#include <filesystem>

#include "model/problem.hpp"

namespace shoplab {

/// What a first spec is to be about.
struct StarterWishes {
    const Problem* problem = nullptr;  ///< Null for the one that the first file names, or else the catalog's first.
    std::vector<std::string> files;    ///< As the user named them. Without any, instances are generated.
    Node options;
    std::filesystem::path path;  ///< Of the spec, which names its files relative to itself.
};

/// A spec with comments that compares a baseline, a small grid and `auto` in about ten CPU seconds. It is validated
/// like any other, so this throws InputError for a file that cannot be read.
std::string starter_spec(const Catalog& catalog, const StarterWishes& wishes);

}  // namespace shoplab
