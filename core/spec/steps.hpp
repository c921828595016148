#pragma once

#include "spec/faults.hpp"

namespace shoplab {

/// `value`, with each `{from: 1, to: 5, step: 2}` in it written out as its list, here [1, 3, 5]. That may stand alone,
/// in a list, beside `when`, or under `values`.
Node with_steps_listed(const Node& value);
/// The same for each value of a mapping of parameters. One that is refused is noted, and left out.
Node with_steps_listed(const Node& parameters, Faults& faults);

}  // namespace shoplab
