#pragma once

#include <filesystem>

#include "plan/campaign.hpp"

namespace shoplab {

/// Writes spec.yaml and copies of its instance files to `folder`, so that later edits cannot reach jobs that wait.
/// External programs stay where they are. Reads the copy back, and throws unless it gives the same runs.
void freeze_campaign(const Campaign& campaign, const std::filesystem::path& folder);

}  // namespace shoplab
