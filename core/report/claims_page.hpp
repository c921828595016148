#pragma once

#include "render/page.hpp"
#include "report/claims.hpp"

namespace shoplab {

/// One page for all papers of a file of claims: what was published, what the campaigns give, the verdicts, figures, and
/// links to the campaigns' reports. The links hold if the page is written to the folder of `tables`.
Page claims_page(const Node& document, CampaignTables& tables);

}  // namespace shoplab
