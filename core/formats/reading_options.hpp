#pragma once

#include "model/parameter.hpp"

namespace shoplab {

/// `own`, and then the options that say how a file is read.
Parameters with_reading_options(Parameters own);

}  // namespace shoplab
