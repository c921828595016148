#pragma once

#include <array>

namespace shoplab {

/// Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
inline constexpr std::array<const char*, 8> palette{"#0072B2", "#E69F00", "#009E73", "#D55E00",
                                                    "#CC79A7", "#56B4E9", "#000000", "#999999"};

}  // namespace shoplab
