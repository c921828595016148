#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "plan/plan.hpp"

namespace shoplab {

inline constexpr int most_shards = 100'000;

/// One of the parts into which a plan is split.
struct Shard {
    int number = 1;  ///< From 1.
    int count = 1;

    /// Reads `I/N`.
    static Shard parse(const Node& text);
    /// The shard that last ran in a folder, if one did.
    static std::optional<Shard> noted_in(const std::filesystem::path& folder);
    void note_in(const std::filesystem::path& folder) const;

    std::string describe() const;
    /// Its place in the output folder of the whole campaign: shards/I-of-N.
    std::filesystem::path folder_in(const std::filesystem::path& campaign_folder) const;
    /// By run: whether it is this shard's.
    std::vector<bool> share(const Plan& plan) const;
};

/// Calls `take` with each run of the plan and the number of its shard. The split depends on the plan alone. Any two
/// shards differ by at most one in their count of a configuration's runs, and are about equal in expected cost.
void deal_runs(const Plan& plan, int shards, const std::function<void(std::size_t index, int shard)>& take);

/// The folders under shards/ of an output folder that have a store, in natural order.
std::vector<std::filesystem::path> shard_folders(const std::filesystem::path& campaign_folder);

/// Ascending numbers as "1-3,7".
std::string format_ranges(const std::vector<int>& numbers);

}  // namespace shoplab
