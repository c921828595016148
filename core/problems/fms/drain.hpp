#pragma once

#include "problems/fms/window.hpp"

namespace shoplab::fms {

/// One step towards an empty loop: the oldest sheet leaves if it has all its passes, and otherwise the pass comes that
/// can begin first, of the sheets below `end`. Some of those must not have left. Fails as Window::take() does.
bool drain_step(const Line& line, Window& window, Job end);

/// Lets all sheets below `end` leave in that way, and no other enter.
bool drain(const Line& line, Window& window, Job end);

/// Sends the sheets below `end` through an empty loop one by one.
bool send_singly(const Line& line, Window& window, Job end);

}  // namespace shoplab::fms
