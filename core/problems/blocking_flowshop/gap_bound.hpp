#pragma once

#include "problems/blocking_flowshop/instance.hpp"

namespace shoplab::blocking_flowshop {

/// For 1 to useful_lines() lines in use, a lower bound on the makespan; all 0 if the factory is too large for it.
///
/// A job leaves a machine no sooner after its predecessor than its own set-up and processing take there, or the
/// predecessor's processing on the next machine. A line lasts as long as any machine's gaps with a head and a tail,
/// and so as long as any weighted mean of them. As all machines have one order, giving each job a successor is an
/// assignment problem. The weights are shifted a few times to the machines that came out longest.
std::vector<Time> gap_bounds(const Factory& factory);

}  // namespace shoplab::blocking_flowshop
