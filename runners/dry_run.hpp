#pragma once

#include "plan/campaign.hpp"

namespace shoplab::cli {

// What the dry runs of `run` and `tune` both print.

/// The size of the design, its objectives unless that is only the default, and what was read from its files.
std::string describe_design(const Campaign& campaign);
std::string describe_time(double cpu_seconds, double wall_seconds, int threads);

}  // namespace shoplab::cli
