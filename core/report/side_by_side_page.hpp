#pragma once

#include <filesystem>

#include "render/page.hpp"

namespace shoplab {

/// The campaigns of several output folders on one page. Those of one problem and objective are compared on the
/// instances that they all have. Sets `finding` to the page's opening. Throws InputError for a race, or a folder named
/// twice.
Page side_by_side_page(const std::vector<std::filesystem::path>& folders, std::string& finding);

}  // namespace shoplab
