#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "plan/campaign.hpp"

namespace shoplab {

/// A campaign with its output folder.
struct PlacedCampaign {
    Campaign campaign;
    std::filesystem::path folder;
};

/// The campaign of a spec, or those of a list of specs, all validated. The folder `out` is results/NAME by default.
/// The campaigns of a list go into subfolders of it, by their names.
std::vector<PlacedCampaign> read_campaigns(const Catalog& catalog, const std::filesystem::path& path,
                                           double budget_scale, const std::optional<std::filesystem::path>& out);

/// The subfolders of the output of a list of specs; or else `folder` itself.
std::vector<std::filesystem::path> campaign_folders(const std::filesystem::path& folder);

/// The subfolders that have an entry of one of these names, in natural order.
std::vector<std::filesystem::path> subfolders_with(const std::filesystem::path& folder,
                                                   const std::vector<std::string>& names);

}  // namespace shoplab
