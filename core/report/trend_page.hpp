#pragma once

#include "analysis/changes.hpp"
#include "render/page.hpp"

namespace shoplab {

/// How the campaigns in some output folders, oldest first, stand against a baseline. A folder that cannot be read shows
/// as such.
Page trend_page(const std::filesystem::path& base, const std::vector<std::filesystem::path>& folders,
                const Tolerances& tolerances);

}  // namespace shoplab
