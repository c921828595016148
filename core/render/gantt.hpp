#pragma once

#include <string>

#include "model/instance.hpp"

namespace shoplab {

/// An SVG element with a row for each server, a colour for each job, and a tooltip on every bar. Set-ups are hatched,
/// blocked time is a thin dashed bar, and the members of a batch share their row's height.
std::string gantt_svg(const Shop& shop, const Schedule& schedule, const std::string& title);

}  // namespace shoplab
