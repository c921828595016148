#include "search/budget.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace shoplab {

std::string Budget::describe() const {
    // Twelve digits, so that n * m * 0.015 and 0.015 * m * n are one budget.
    std::vector<std::string> parts;
    if (iterations) parts.push_back(fmt::format("iterations={}", *iterations));
    if (cpu_seconds) parts.push_back(fmt::format("cpu_seconds={:.12g}", *cpu_seconds));
    if (seconds) parts.push_back(fmt::format("seconds={:.12g} threads={}", *seconds, threads));
    return join(parts, " ");
}

}  // namespace shoplab
