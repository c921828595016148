#pragma once

#include "model/schedule.hpp"

namespace shoplab {

/// A whole schedule in the place of an encoding, for one that no algorithm of ours made and so may have none. No index
/// or time may be negative. Stores keep this, so its form may never change.
Encoding flatten_schedule(const Schedule& schedule);
Schedule unflatten_schedule(const Encoding& numbers);

}  // namespace shoplab
