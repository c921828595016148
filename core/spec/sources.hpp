#pragma once

#include <filesystem>

#include "formats/origin.hpp"
#include "spec/faults.hpp"

namespace shoplab {

/// A spec's `instances`, listed but not loaded.
struct Sources {
    struct Item {
        std::string name;
        Origin origin;
        Settings features;  ///< Of a generated instance: the settings that the spec names, except its size.
        Place place;        ///< Of its entry in the spec.
    };

    std::vector<Item> items;
    Node portable;  ///< The same list with absolute paths, for a spec in another folder.
};

/// `folder` is the spec's, and `seed` the campaign's. What has a fault is noted, and left out.
Sources read_sources(const Node& entries, const Catalog& catalog, const Problem& problem,
                     const std::filesystem::path& folder, std::uint64_t seed, Faults& faults);

}  // namespace shoplab
