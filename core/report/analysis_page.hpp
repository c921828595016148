#pragma once

#include "render/page.hpp"
#include "spec/presentation.hpp"
#include "stats/analysis.hpp"

namespace shoplab {

/// Adds the ANOVA, the means and interaction plots, the rank tests and the residual check. Their files' names end in
/// `suffix`.
void add_analysis(Page& page, const stats::Analysis& analysis, const std::string& suffix,
                  const PublishedValues& published_f = {});

/// The page of `shoplab analyze`.
Page analysis_page(const stats::Analysis& analysis, const std::string& title);

}  // namespace shoplab
