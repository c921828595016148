#pragma once

#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// The schedule that results when the jobs enter in `order`, job by job in file order. This plain event-list simulation
/// defines the problem; searches use the Evaluator.
///
/// Algorithms 3 to 5 of Laroque et al. (2022) let a busy machine start a second job and never start a batch that cannot
/// fill, so this follows the paper's text instead:
///  1. The first machine serves in entry order, and waits for releases. A job whose route begins elsewhere arrives
///  there
///     at its release.
///  2. At each instant all completions are handled, and then the free machines choose, in the order of the list.
///  3. A machine chooses as Dispatch says.
///  4. A set-up is paid if the machine's last job was of another family, or there was none. It begins with the choice.
///  5. A batch starts when it is full or no other job is still to come, and lasts as long as its longest member.
Schedule simulate(const Plant& plant, std::span<const int> order);

}  // namespace shoplab::hybrid_flowshop
