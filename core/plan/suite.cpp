#include "plan/suite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "io/document.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

bool has_any_entry(const std::filesystem::path& folder, const std::vector<std::string>& names) {
    std::error_code ignored;
    return std::ranges::any_of(names, [&](const std::string& name) { return exists(folder / name, ignored); });
}

}  // namespace

std::vector<PlacedCampaign> read_campaigns(const Catalog& catalog, const std::filesystem::path& path,
                                           double budget_scale, const std::optional<std::filesystem::path>& out) {
    std::string text = decode_text(read_input(path), Place::in(path.string()));
    const Node list = parse_document(text, Place::in(path.string()));
    if (!list.is_map() || list.find("specs") == nullptr) {
        Campaign campaign = parse_campaign(catalog, std::move(text), path, budget_scale);
        std::filesystem::path folder = out.value_or(campaign.default_folder());
        return {{std::move(campaign), std::move(folder)}};
    }

    list.allow_keys({"name", "specs"});
    Campaign whole;
    whole.plan.name = list.find("name") != nullptr ? list.at("name").as_name() : path.stem().string();
    std::vector<PlacedCampaign> campaigns;
    Faults faults;
    for (const Node& item : list.at("specs").one_or_more()) {
        faults.attempt(item.place(), [&] {
            Campaign campaign =
                read_campaign(catalog, (path.parent_path() / item.as_name()).lexically_normal(), budget_scale);
            std::filesystem::path folder = out.value_or(whole.default_folder()) / campaign.default_folder().filename();
            if (std::ranges::count(campaigns, folder, &PlacedCampaign::folder) > 0)
                item.fail(fmt::format("two specs are named '{}'; give each a 'name' of its own", campaign.plan.name));
            campaigns.push_back({std::move(campaign), std::move(folder)});
        });
    }
    faults.throw_if_any();
    return campaigns;
}

std::vector<std::filesystem::path> campaign_folders(const std::filesystem::path& folder) {
    const std::vector<std::string> signs{"runs.sqlite", "shards"};
    if (has_any_entry(folder, signs)) return {folder};
    const std::vector<std::filesystem::path> parts = subfolders_with(folder, signs);
    return parts.empty() ? std::vector{folder} : parts;
}

std::vector<std::filesystem::path> subfolders_with(const std::filesystem::path& folder,
                                                   const std::vector<std::string>& names) {
    std::vector<std::filesystem::path> found;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator{folder, ignored}) {
        if (has_any_entry(entry.path(), names)) found.push_back(entry.path());
    }
    std::ranges::sort(found, [](const auto& a, const auto& b) { return strverscmp(a.c_str(), b.c_str()) < 0; });
    return found;
}

}  // namespace shoplab
