#pragma once

#include <functional>

#include "problems/fms/request.hpp"

namespace shoplab::fms {

// An interleaving is the order of the passes on the re-entrant machine, and is encoded in one of two ways:
// - On a duplex line, or one without a loop: for each sheet, how many later sheets have their first pass before its
//   second.
// - On any other: for each operation of the re-entrant machine in turn, which pass of the route it is, from 0. That
//   says whose it is too, since the sheets keep their order in each pass.

/// The operations of the re-entrant machine in order. Throws std::invalid_argument if `interleaving` is none.
std::vector<Visit> pass_order(const Request& request, const Encoding& interleaving);

/// The interleaving in which the passes come in the order of `start`.
Encoding interleaving_by(const Request& request, const std::function<Time(Visit)>& start);

/// With one sheet in the loop at a time.
Encoding one_by_one(const Request& request);

/// All operations, in an order that agrees with that on each machine and in each job. Throws std::invalid_argument if
/// `interleaving` is none, or lets a sheet overtake another on a machine in the loop.
std::vector<Visit> visiting_order(const Request& request, const Encoding& interleaving);

}  // namespace shoplab::fms
